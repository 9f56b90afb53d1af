#pragma once

#include "price/ranking.h"

namespace ratebook {

// A condition's fact, if these values can be one. Empty text becomes null, and weekdays get their short
// names.
// A band becomes one of its values, which is as good as any other since no cell tells them apart.
Result<Fact> factOf(const PriceTable& prices, ConditionIndex condition, std::vector<Value> values,
                    const std::vector<Rule>& bands = {});

// For a fact of this name. `problem` is such as notOfType gives.
Status badFact(std::string_view name, std::string_view problem);

// For a message: which two of these candidates tie, and what to do.
std::string whyTied(const PriceTable& prices, const Ranking& ranking, std::span<const Row> candidates);

std::string whyUnpriced(const PriceTable& prices, Row row);

}  // namespace ratebook
