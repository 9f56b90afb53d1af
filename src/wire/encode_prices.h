#pragma once

#include "base/function_ref.h"
#include "wire/encode.h"

// Writes the answers of a table of prices as JSON.
namespace ratebook::wire {

// The members of a find result, without its braces.
void writeMatch(Json& out, const Schema& prices, const Match& match,
                FunctionRef<void(const Record&)> writePrice);
void writeExplanation(Json& out, const Schema& prices, const Explanation& explanation, const Fields& fields);
// As web/runtime/api/choices.ts reads it. The values are left out if they are those of `knownSerial`.
void writeChoices(Json& out, const Schema& prices, const Choices& choices, uint32_t knownSerial);
void writeQuotation(Json& out, const Quotation& quotation, Tiers tiers, const Fields& fields);
void writeFindings(Json& out, const Book& book, std::string_view table, const Findings& findings);

}  // namespace ratebook::wire
