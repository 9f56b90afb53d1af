#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ratebook/book.h"

// A shelf is a book in parts, split by the values of one field, so that a reader can load only some of them.
// This makes the parts and joins them. Which values share a part, and where parts are kept, is up to the
// caller.
namespace ratebook {

// Cuts a snapshot into parts. It keeps the snapshot's bytes alive. One thread may use it at a time.
class Cutter {
 public:
  // The rows that belong to one value alone. In a column of rules, several groups may have the same value.
  struct Group {
    Value value;
    uint32_t rows = 0;  // In all tables.
    std::optional<Decimal>
        minAmount;  // The lowest of its own and the shared prices, if they are in one currency.
  };
  // A group, by its position in `groups`. Its rows that have no ids are numbered "label:1", "label:2" and so
  // on.
  struct Member {
    uint32_t group = 0;
    std::string label;
  };

  // `split` names an equals or rule condition of kPrices, or else a field of kResources. Reservations and the
  // prices of stays go with their resource. The book must be as a Builder made it, with no writes.
  static Result<Cutter> of(const Book& book, std::string_view split);

  // The table that has the split's field, and that field.
  Schema table() const;
  FieldIndex field() const;
  const std::vector<Group>& groups() const;

  // What every book of the shelf needs: the tables that are not split, and the rows that are in no group.
  Result<Bytes> commonPart() const;
  Result<Bytes> part(const std::vector<Member>& members) const;
  // A few bytes about the whole book, which `join` needs beside the parts.
  std::string head() const;

 private:
  struct Plan;

  explicit Cutter(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

  std::shared_ptr<const Plan> plan_;
};

// What Book::join makes a book of.
struct ShelfParts {
  std::string head;          // Empty if the shelf is not split. Its one part is then a snapshot.
  std::string version;       // What Book::version is to give.
  std::vector<Bytes> parts;  // The common part, then once each those that have a group of `only`.
  // The values to load. With none, all of them.
  std::optional<std::vector<Value>> only;
  // Every value or band that the split's field has in the whole book, if that is known.
  std::optional<std::vector<Rule>> listed;
};

}  // namespace ratebook
