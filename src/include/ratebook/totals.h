#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ratebook/prices.h"

// What a customer pays: the base price, then each adjustment in turn. docs/totals.md explains the rules.
// An answer that holds a Record shares a version of the book, as that does. The rest are plain values.
namespace ratebook {

// The settings of Pricing::terms.
//
//   text      kind, per, match, tiers (a member's name); of (a step); currency (a code); quantityCondition;
//             times, pool, weekday, nights (a fact)
//   0 or 1    required, percent, included
//   number    above, pack
//   field     flat, gives, currency
//
// `of` and `gives` may repeat. `weekday` and `nights` name what a stay fills in, beyond Pricing::stays.
//
// The last four have no bearing on totals, and each has a field. `note` is the text that stands in for an
// empty amount. The library only keeps the others, for whoever reads rows and shows choices: `open` is a text
// that means no limit, `unit` is that of a column of bands, and each `choice` is a value, in the order to
// list them.
RATEBOOK_ENUM(TermName, Kind, Per, Match, Required, Percent, Included, Of, Gives, Times, Above, Pack, Tiers,
              Flat, QuantityCondition, Pool, Currency, Weekday, Nights, Note, Open, Unit, Choice);

// A table with no kind is the base if it is kPrices, and otherwise has no part in totals. Lookups and
// adjustments count in the order in which they were added.
RATEBOOK_ENUM(StepKind, Base, Lookup, Charge, Discount, Minimum, Maximum, Tax);
RATEBOOK_ENUM(Per, Unit, Line, Order);
RATEBOOK_ENUM(RowsTaken, One, All, Largest);

// The name of the first step.
constexpr std::string_view kBaseStep = "base";

struct GivenFact;

// A fact for every table that reads this name: its value is any of these. It never changes, and copies share
// it. Keep one and use it again, since a book remembers how it matches.
class OrderFact {
 public:
  // `type` says what the numbers are, and lets a date be read as a datetime. By default they are of the type
  // of each condition that reads them. `bands` is as in KnownFact.
  OrderFact(std::string name, std::vector<Value> values, std::optional<FieldType> type = std::nullopt,
            std::vector<Rule> bands = {});

  const GivenFact& given() const { return *given_; }

 private:
  std::shared_ptr<const GivenFact> given_;
};

// Complete. Of two facts of one name, the later counts.
using OrderFacts = std::vector<OrderFact>;

struct OrderLine {
  OrderFacts facts;  // They beat the order's.
  Decimal quantity{1, 0};
};

// The nights from the local date of `from` to that of `to`.
struct OrderedStay {
  std::string resource;
  Instant from = 0;
  Instant to = 0;
};

// Some lines, or a stay.
struct Order {
  OrderFacts facts;
  std::vector<OrderLine> lines;
  std::optional<OrderedStay> stay;
};

struct TotalOptions {
  std::optional<uint32_t> scale;  // By default the currency's decimals, or 2.
  Rounding rounding = Rounding::HalfUp;
};

// The steps that apply add up to `total`, but for those that are included. So do `net` and `tax`.
struct Bill {
  struct Step {
    std::string_view name;  // It lasts as long as the bill.
    Decimal amount;
    bool included = false;
    std::vector<Record> rows;  // For a line: those that the amount came from.
  };
  struct Sums {
    Decimal net;
    Decimal tax;
    Decimal total;
    std::vector<Step> steps;
  };
  struct Line : Sums {
    Record price;
    Decimal quantity;
  };

  Value currency;  // Null unless the rows agree on just one.
  Sums sums;
  std::vector<Line> lines;
};

}  // namespace ratebook
