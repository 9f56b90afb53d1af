#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "ratebook/table.h"

// Questions about prices, and their answers. docs/prices.md explains what each means.
// An answer that holds a Record shares a version of the book, as that does.
namespace ratebook {

class Book;

// What is known of one condition: its value is any of these. Null matches only the cells that say any.
struct KnownFact {
  Key condition;
  std::vector<Value> values;
  // Or any value of these. Each must lie within one of the condition's choices, or between two.
  std::vector<Rule> bands{};
};

// The facts of a purchase. One that is left out is not known yet; where facts are "complete", it is null.
// Of two facts of one condition, the later counts.
using Purchase = std::vector<KnownFact>;

// Unpriced is Found, where the row has a note in place of an amount.
RATEBOOK_ENUM(Outcome, Found, None, Incomplete, Ambiguous, Unpriced);

struct Match {
  Outcome outcome = Outcome::None;
  std::optional<Record> price;  // If found, or unpriced.
  // If found, the unknown conditions that the price assumes. If incomplete, those that would decide.
  ConditionMask open = 0;
  // If incomplete or ambiguous: how many rows are left, and the best 20.
  uint32_t candidateCount = 0;
  std::vector<Record> candidates;
};

struct Explanation {
  struct Beaten {
    Record price;
    Step by;
    ConditionIndex condition;  // The one that decided, if `by` is Specific.
  };
  struct Near {
    Record price;
    ConditionMask failed;
  };

  Match match;
  std::vector<Beaten> beaten;  // The best 20 rows that fit, but were outranked.
  std::vector<Near> nearest;   // If none fits: the best 20 of those that fail the fewest facts.
};

// What a customer can choose for one condition, given the other facts.
struct Choices {
  struct Offer {
    uint32_t count = 0;                // The candidates that the choice leaves.
    std::optional<Decimal> minAmount;  // The lowest price of any purchase with that choice.
    bool lowerBound = false;           // No purchase costs less, but it is not known that one costs this.
    bool loaded = true;  // False for a value of a shelf that the book lacks. Nothing else is then known.
  };

  ConditionIndex condition = kNoCondition;
  std::shared_ptr<const std::vector<Interval>> values;  // In order. They do not depend on the facts.
  uint32_t serial = 0;  // Where two answers of one table have the same serial, they have the same values.
  std::vector<Offer> offers;  // One for each value.
};

struct QuoteLine {
  Purchase facts;  // Complete.
  Decimal quantity{1, 0};
};

// By volume, one band prices the whole quantity. Graduated, each band prices its own part.
RATEBOOK_ENUM(Tiers, Volume, Graduated);

struct QuoteOptions {
  std::optional<Tiers> tiers;  // By default as the table says, or by volume.
  std::optional<Key>
      quantityCondition;          // The condition whose fact is a line's quantity, unless the table says.
  std::optional<uint32_t> scale;  // The decimals that each line is rounded to. Without it, none is.
  Rounding rounding = Rounding::HalfEven;
  // Conditions that may be about the quantity. A line fails if its price depends on one that has no fact.
  // By default, with no quantityCondition, they are all those whose cells are bands or rules of numbers.
  std::optional<std::vector<Key>> doubted;
};

struct Quotation {
  // The part of a line that one row prices.
  struct Tier {
    Record price;
    Decimal quantity;
    Total total;
  };
  struct Line {
    std::vector<Tier> tiers;  // At least one.
    Total total;
  };

  std::vector<Line> lines;
  Total total;
};

// A flaw in a price list.
struct Finding {
  std::vector<Record> rows;
  std::vector<Value> facts;                 // One for each condition. A look-up with them shows the flaw.
  ConditionIndex condition = kNoCondition;  // For a gap or an outlived row: the range. For a gap,
  Interval gap;                             // also where.
};

// Base prices for which a required table has no row, whatever else is known of the purchase.
struct Unpriced {
  std::string table;
  std::vector<Record> rows;  // The first 20.
  uint32_t count = 0;
  // For each condition of that table: the facts that these rows give it, if they do. Of several, the lowest.
  std::vector<std::optional<Interval>> facts;
};

struct Findings {
  std::vector<Finding> ties;
  std::vector<Finding> gaps;
  std::vector<Finding> outlived;  // A row of an older list, and the newer row that it still beats.
  std::optional<std::vector<Unpriced>> unpriced;  // For kPrices, in a book with a required table.
  bool truncated = false;                         // Whether there may be more.
};

// Book::find for many purchases that repeat the same facts. Preparing a fact costs more than a look-up, so
// tell a Finder each fact once, and from then on name it by its id. It remembers facts, and never answers.
// It owns its facts and holds no book, so it stays right through writes. One thread may use it at a time.
class Finder {
 public:
  using FactId = uint32_t;
  static constexpr FactId kLeftOut = 0;

  Finder();
  Finder(Finder&& other) noexcept;
  Finder& operator=(Finder&& other) noexcept;
  ~Finder();

  // Ids count up from 1. The values are checked when a look-up first uses them.
  FactId remember(ConditionIndex condition, std::vector<Value> values, std::vector<Rule> bands = {});
  // Forgets every fact after the first `count`. Their ids are given out again.
  void keepFirst(size_t count);
  size_t size() const;

  // `facts` holds `purchases` rows of ids, each with one id for each condition, in order.
  Result<std::vector<Match>> find(const Book& book, std::string_view table, uint32_t purchases,
                                  std::span<const FactId> facts, bool complete = false);

 private:
  struct Memory;
  std::unique_ptr<Memory> memory_;
};

}  // namespace ratebook
