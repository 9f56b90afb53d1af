#include "book/stored_book.h"

#include <list>

#include "base/json.h"
#include "base/limits.h"
#include "book/snapshot.h"
#include "table/stored/table_reader.h"
#include "table/stored/table_writer.h"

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

Status readOtherTables(TableReader& reader, const Sections& sections, std::vector<StoredTable>& tables) {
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
    RB_LET(base, reader.read(rows[at]));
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

// Takes the memory that the snapshot says it needs, all at once.
Result<TableReader> readerOf(const Bytes& snapshot, const Sections& sections, size_t memoryLimit) {
  struct Memory {
    std::shared_ptr<const void> snapshot;
    Buffer room;
  };
  Reader in(sections.find(Section::Room).value_or(""));
  const auto size = static_cast<uint64_t>(in.i64());
  if (size > limits::kSnapshotBytes - std::min<size_t>(snapshot.view().size(), limits::kSnapshotBytes))
    return tooLarge();
  auto memory = std::make_shared<Memory>(Memory{snapshot.owner(), {}});
  const auto needed = static_cast<size_t>(size) + snapshot.view().size();
  if (needed > memoryLimit || !memory->room.tryReset(static_cast<size_t>(size))) {
    return fail(ErrorCode::LimitExceeded, {"The snapshot unpacks to ", digitsOf(static_cast<int64_t>(needed)),
                                           " bytes, and there is not so much memory. Raise memoryLimit."});
  }
  return TableReader(memory, sections.format, Room({memory->room.data(), memory->room.size()}));
}

Result<std::vector<StoredTable>> readTables(TableReader& reader, const Sections& sections) {
  std::vector<StoredTable> tables;
  for (const auto& [name, role, rows, schema] : kOwnSections) {
    if (!sections.find(rows)) continue;
    RB_LET(base, reader.read(*sections.find(rows)));
    const std::string_view schemaBytes = schema ? sections.find(*schema).value_or("") : "";
    tables.push_back({std::string(name), role, base, std::string(schemaBytes), {}, {}});
  }
  if (const auto origins = sections.find(Section::Origins)) RB_TRY(readOrigins(*origins, tables));
  RB_TRY(readOtherTables(reader, sections, tables));
  for (const std::string_view section : sections.all(Section::Setting)) RB_TRY(readSetting(section, tables));
  return tables;
}

void writeSettings(const StoredTable& table, Sections& sections, std::list<Buffer>& scratch) {
  for (const Setting& setting : table.settings) {
    Buffer& out = scratch.emplace_back();
    out.text(table.name);
    out.text(setting.name);
    storeValue(out, setting.value);
    out.u32(setting.field);
    sections.add(Section::Setting, out.view());
  }
}

}  // namespace

const StoredTable* StoredBook::find(std::string_view name) const { return named(tables, name); }

Result<StoredBook> StoredBook::read(const Bytes& snapshot, size_t memoryLimit) {
  RB_LET(sections, readSnapshot(snapshot.view()));
  RB_LET(reader, readerOf(snapshot, sections, memoryLimit));
  RB_LET(tables, readTables(reader, sections));
  if (!sections.find(Section::Zone)) return corrupt("a section is missing");
  StoredBook book;
  book.timeZone = *sections.find(Section::Zone);
  book.tables = std::move(tables);
  if (const auto section = sections.find(Section::DisplacedBlocks)) {
    RB_LET(blocks, reader.read(*section));
    book.displaced = blocks;
  }
  const std::string_view id = sections.find(Section::CalendarId).value_or("");
  if (id.size() == sizeof(uint64_t)) book.calendarId = load<uint64_t>(id.data());
  book.isPart = sections.find(Section::Part).has_value();
  book.format = sections.format;
  book.checksum = sections.checksum;
  return book;
}

// A table can borrow from those before it, so they are written in the order in which `read` reads them.
Result<Bytes> StoredBook::write() const {
  Sections sections;
  std::list<Buffer> scratch;
  TableWriter writer;
  const auto addRows = [&](Section kind, const BaseTable& base, const TextPattern& ids) {
    writer.write(base, ids, scratch.emplace_back());
    sections.add(kind, scratch.back().view());
  };
  const auto addNumber = [&](Section kind, uint64_t number) {
    scratch.emplace_back().i64(static_cast<int64_t>(number));
    sections.add(kind, scratch.back().view());
  };
  sections.add(Section::Zone, timeZone);
  for (const OwnSections& own : kOwnSections) {
    const StoredTable* table = find(own.name);
    if (table == nullptr) continue;
    addRows(own.rows, *table->base, table->ids);
    if (own.schema) sections.add(*own.schema, table->schema);
  }
  for (const StoredTable& table : tables) {
    writeSettings(table, sections, scratch);
    if (named(kOwnSections, table.name) != nullptr) continue;
    Buffer& head = scratch.emplace_back();
    for (const std::string_view text : Parts{table.name, nameOf(table.role), table.schema, table.origin})
      head.text(text);
    sections.add(Section::TableHead, head.view());
    addRows(Section::TableRows, *table.base, table.ids);
  }
  if (displaced) addRows(Section::DisplacedBlocks, *displaced, {});
  writeOrigins(tables, sections, scratch.emplace_back());
  if (calendarId) addNumber(Section::CalendarId, *calendarId);
  if (writer.room() > 0) addNumber(Section::Room, writer.room());
  if (isPart) sections.add(Section::Part, "");
  RB_LET(written, writeSnapshot(sections));
  if (written.size() + writer.room() > limits::kSnapshotBytes) return tooLarge();
  const auto owner = std::make_shared<const Buffer>(std::move(written));
  return Bytes(owner->view(), owner);
}

}  // namespace ratebook
