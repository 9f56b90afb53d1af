#include "book/shelf/split.h"

namespace ratebook {

Placement placementOf(const NamedTable& table, const Split& split) {
  const PriceTable* prices = table.prices();
  if (table.name == split.table) return {split.field, false, prices != nullptr};
  if (split.table != kResources) return {};
  if (table.calendar() != nullptr) return {reservation::kResource, true, false};
  if (prices == nullptr || !prices->schema().stays) return {};
  const Condition& resource = prices->conditions()[prices->schema().stays->resource];
  return resource.namesValues() ? Placement{resource.first, true, true} : Placement();
}

}  // namespace ratebook
