#include "book/table_sections.h"

#include <algorithm>

#include "base/json.h"

namespace ratebook {

namespace {

struct OwnSections {
  std::string_view name;
  TableRole role;
  Section rows;
  std::optional<Section> schema;
};

constexpr auto kOwnSections = std::to_array<OwnSections>({
    {kPrices, TableRole::Prices, Section::Prices, Section::PriceSchema},
    {kResources, TableRole::Plain, Section::Resources, std::nullopt},
    {kReservations, TableRole::Reservations, Section::Reservations, Section::CalendarSchema},
});
// Those whose origins share a section.
constexpr std::array kNumbered = {kPrices, kResources};

template <typename Tables>
auto named(Tables& tables, std::string_view name) -> decltype(tables.data()) {
  for (auto& table : tables) {
    if (table.name == name) return &table;
  }
  return nullptr;
}

std::string readOrigin(Reader& in) {
  const std::string_view origin = in.text();
  in.expect(origin.empty() || allDigits(origin));
  return std::string(origin);
}

Status readOrigins(std::string_view section, std::vector<StoredTable>& tables) {
  Reader in(section);
  for (const std::string_view name : kNumbered) {
    const std::string origin = readOrigin(in);
    if (StoredTable* table = named(tables, name)) table->origin = origin;
  }
  return in.finished() ? Status() : corrupt("the origins of its row numbers cannot be read");
}

Status readOtherTables(const Bytes& snapshot, const Sections& sections, std::vector<StoredTable>& tables) {
  const std::vector<std::string_view>& heads = sections.all(Section::TableHead);
  const std::vector<std::string_view>& rows = sections.all(Section::TableRows);
  if (heads.size() != rows.size()) return corrupt("a section is missing");
  for (size_t at = 0; at < heads.size(); ++at) {
    Reader in(heads[at]);
    const std::string name(in.text());
    const std::string_view roleName = in.text();
    const std::string schema(in.text());
    const std::string origin = readOrigin(in);
    if (!in.finished()) return corrupt("the name and role of a table cannot be read");
    const std::optional<TableRole> role = memberNamed<TableRole>(roleName);
    if (!role) return tooNew(joined({"a table of the role ", shown(roleName)}));
    if (named(kOwnSections, name) != nullptr) return corrupt("a table has a name that it cannot have");
    RB_LET(base, BaseTable::read(snapshot.owner(), rows[at]));
    tables.push_back({name, *role, base, schema, {}, origin});
  }
  return {};
}

Status readSetting(std::string_view section, std::vector<StoredTable>& tables) {
  Reader in(section);
  StoredTable* table = named(tables, in.text());
  Setting setting{std::string(in.text()), loadValue(in), in.u32()};
  if (!in.finished() || table == nullptr) return corrupt("a setting cannot be read");
  table->settings.push_back(std::move(setting));
  return {};
}

void writeOrigins(const std::vector<StoredTable>& tables, Sections& sections, Buffer& out) {
  bool any = false;
  for (const std::string_view name : kNumbered) {
    const StoredTable* table = named(tables, name);
    out.text(table == nullptr ? "" : table->origin);
    any = any || (table != nullptr && !table->origin.empty());
  }
  if (any) sections.add(Section::Origins, out.view());
}

}  // namespace

Result<std::vector<StoredTable>> readTables(const Bytes& snapshot, const Sections& sections) {
  std::vector<StoredTable> tables;
  for (const auto& [name, role, rows, schema] : kOwnSections) {
    if (!sections.find(rows)) continue;
    RB_LET(base, BaseTable::read(snapshot.owner(), *sections.find(rows)));
    const std::string_view schemaBytes = schema ? sections.find(*schema).value_or("") : "";
    tables.push_back({std::string(name), role, base, std::string(schemaBytes), {}, {}});
  }
  if (const auto origins = sections.find(Section::Origins)) RB_TRY(readOrigins(*origins, tables));
  RB_TRY(readOtherTables(snapshot, sections, tables));
  for (const std::string_view section : sections.all(Section::Setting)) RB_TRY(readSetting(section, tables));
  return tables;
}

void writeTables(const std::vector<StoredTable>& tables, Sections& sections, std::list<Buffer>& scratch) {
  for (const StoredTable& table : tables) {
    if (const OwnSections* own = named(kOwnSections, table.name)) {
      sections.add(own->rows, table.base->section);
      if (own->schema) sections.add(*own->schema, table.schema);
    } else {
      Buffer& head = scratch.emplace_back();
      for (const std::string_view text : Parts{table.name, nameOf(table.role), table.schema, table.origin})
        head.text(text);
      sections.add(Section::TableHead, head.view());
      sections.add(Section::TableRows, table.base->section);
    }
    for (const Setting& setting : table.settings) {
      Buffer& out = scratch.emplace_back();
      out.text(table.name);
      out.text(setting.name);
      storeValue(out, setting.value);
      out.u32(setting.field);
      sections.add(Section::Setting, out.view());
    }
  }
  writeOrigins(tables, sections, scratch.emplace_back());
}

}  // namespace ratebook
