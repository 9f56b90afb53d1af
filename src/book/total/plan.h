#pragma once

#include <bit>
#include <string_view>
#include <vector>

#include "book/contents.h"

// What a book's total is made of, as far as its tables' terms settle that: the order of the steps, and where
// each fact can come from. checkout.h follows the plan.
namespace ratebook {

// A fact's position in Plan::facts, and a table's in Plan::tables.
using Slot = uint32_t;
using TableIndex = uint32_t;
constexpr Slot kNoSlot = UINT32_MAX;
// A bit for each step. The base is step 0.
using StepMask = uint64_t;

// The places that a fact of one name can come from. The earliest that has it wins, and the caller is last.
struct FactSource {
  // Quantity and Subtotal are filled in for every order, and the others for a stay.
  enum class Filled : uint8_t { No, Quantity, Subtotal, Resource, Date, Weekday, Nights };
  struct Giver {
    TableIndex lookup;
    FieldIndex field;
  };

  std::string_view name;
  uint32_t hash = 0;
  Filled filled = Filled::No;
  FieldIndex baseField = kNoField;
  FieldIndex resourceField = kNoField;
  std::vector<Giver> givers;
};

// What facts may differ by, among the stays of one search.
struct Varies {
  bool byResource = false;
  bool byNight = false;
  bool byDate = false;  // Whether that is so even among nights with one base row.

  bool atAll() const { return byResource || byNight; }
};

struct PlannedTable {
  const PriceTable& prices() const { return *named->prices(); }
  const Terms& terms() const { return prices().terms(); }

  const NamedTable* named;
  TableIndex index;
  std::vector<Slot> inputs{};  // For each condition.
  Slot times = kNoSlot;
  Slot pool = kNoSlot;
  std::vector<Slot> reads{};  // Its inputs and `times`, and the inputs of the lookups that may give those.
  // The base, and the lookups that it needs, come before there is a base row or a subtotal.
  bool isEarly = false;
  bool isRead = false;  // For a lookup: whether any table reads what it gives.
  Varies varies{};

  StepMask running = 0;  // The steps that make up the running total before it,
  StepMask basis = 0;    // and those that its percentages apply to.
  StepMask taxes = 0;    // For a tax: itself, and the included ones that are taken out with it.
};

// It points into the book, which must outlive it, unchanged.
struct Plan {
  // Fails if the book has no prices, or its steps do not fit together.
  static Result<Plan> of(const Contents& book);

  const PlannedTable& base() const { return tables[lookups]; }
  const PlannedTable& step(uint32_t at) const { return tables[lookups + at]; }
  uint32_t stepCount() const { return static_cast<uint32_t>(tables.size()) - lookups; }
  // kNoSlot if no table reads such a fact.
  Slot slotOf(std::string_view name, uint32_t hash) const;
  Varies variesBy(Slot slot, const PlannedTable& reader) const;

  std::vector<FactSource> facts;
  std::vector<PlannedTable> tables;  // The lookups, the base, and the adjustments. Each sees those before it.
  uint32_t lookups = 0;
  Slot quantity = kNoSlot;
  std::vector<Slot> quantityNames;  // Other names of quantity conditions, where no table reads them as facts.
  Slot resource = kNoSlot;          // These two are for a book with stays.
  Slot date = kNoSlot;
  StepMask perUnit = 0;
  StepMask taxes = 0;
  StepMask included = 0;
};

uint32_t hashOfName(std::string_view name);

// Whether any table has terms. If none has, a stay costs the plain sum of its nights.
bool hasTerms(const Contents& book);

inline StepMask bitOfStep(uint32_t step) { return StepMask{1} << step; }

template <typename Visit>
void forEachStep(StepMask steps, const Visit& visit) {
  for (; steps != 0; steps &= steps - 1) visit(static_cast<uint32_t>(std::countr_zero(steps)));
}

}  // namespace ratebook
