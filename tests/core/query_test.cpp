// Filters, order, pages and facets on random tables, through writes, pinned copies and compaction.
#include <algorithm>

#include "core/rows.h"
#include "query/facets.h"
#include "query/ordered_rows.h"

namespace ratebook::test {
namespace {

const std::vector<Field> kFields = {idField(),
                                    {"group"},
                                    {"term", FieldType::Integer},
                                    {"amount", FieldType::Decimal},
                                    {"active", FieldType::Boolean},
                                    {"start", FieldType::Datetime}};

// A filter as a user means it, beside the engine's form of it.
struct Where {
  Filter filter;
  Rule rule;
  std::vector<Where> children;

  bool passes(const Cells& cells) const {
    if (filter.kind == Filter::Kind::Field)
      return naiveAdmits(rule, cells[filter.field], kFields[filter.field].collation);
    size_t passing = 0;
    for (const Where& child : children) passing += child.passes(cells) ? 1 : 0;
    if (filter.kind == Filter::Kind::Any) return passing > 0;
    return (passing == children.size()) == (filter.kind == Filter::Kind::All);
  }
};

int compareRows(const Cells& left, const Cells& right, const std::vector<SortKey>& keys) {
  for (const auto& [field, descending] : keys) {
    if (left[field].isNull() != right[field].isNull()) return left[field].isNull() ? 1 : -1;
    if (const int order = naiveCompare(left[field], right[field], kFields[field].collation); order != 0)
      return descending ? -order : order;
    if (field == 0) break;
  }
  return naiveCompare(left[0], right[0], Collation::Ids);
}

struct Version {
  Table table;
  Rows rows;
};

class Scenario {
 public:
  Scenario(Random& random, uint32_t size) : random_(random), size_(size) {
    for (size_t field = 0; field < kFields.size(); ++field) {
      spreads_.push_back(random.pick({1, 3, 14, 15, 200, 3000}));
      nullable_.push_back(field > 0 && random.oneIn(2));
    }
  }

  Version build() {
    Rows rows;
    while (rows.size() < size_) {
      const Cells cells = drawRow();
      rows[cells[0].text] = cells;
    }
    auto sortFields = random_.pick<std::vector<FieldIndex>>({{}, {1}, {4, 1, 2}, {2, 3}});
    // Writes bring values that lie between and beyond the stored ones.
    finer_ = true;
    return {Table(baseOf(kFields, listOf(rows), std::move(sortFields))), rows};
  }

  void write(Version& version, uint32_t count) {
    for (; count > 0; --count) {
      const Cells cells = drawRow();
      const Row row = version.table.find(cells[0]);
      ASSERT_EQ(row != kNoRow, version.rows.contains(cells[0].text));
      if (row != kNoRow && random_.oneIn(2)) {
        version.table.erase(row);
        version.rows.erase(cells[0].text);
      } else {
        version.table.put(cells);
        version.rows[cells[0].text] = cells;
      }
    }
  }

  void read(const Version& version) {
    const Table& table = version.table;
    ASSERT_EQ(table.size(), version.rows.size());
    const Where where = drawWhere(0);
    std::vector<const Cells*> passing;
    Ids ids;
    for (const auto& [id, cells] : version.rows) {
      if (!where.passes(cells)) continue;
      passing.push_back(&cells);
      ids.push_back(id);
    }
    RowSet rows = table.liveRows();
    applyFilter(table, where.filter, rows);
    ASSERT_EQ(idsIn(table, rows), ids);
    if (!ids.empty()) {
      const std::string& id = random_.pick(ids);
      ASSERT_EQ(show(table.cells(table.find(text(id)))), show(version.rows.at(id)));
    }
    checkFacet(version, rows, passing);
    checkPages(table, rows, passing);
  }

 private:
  Value draw(FieldIndex field) {
    if (random_.oneIn(8) && (nullable_[field] || (finer_ && field > 0))) return {};
    const int64_t spread = field == 0 ? size_ + 3 : spreads_[field];
    const int64_t number = random_.between(0, spread - 1) * 2 - (finer_ && random_.oneIn(3) ? 1 : 0);
    if (field <= 1) return text((number % 5 == 0 ? "x" : "") + std::to_string(number));
    if (field == 3)
      return decimal(std::to_string(number - 4) + (finer_ && random_.oneIn(4) ? ".255" : ".25"));
    return whole(field == 4 ? random_.below(2) : field == 5 ? number * 86'400'000 : number - 6);
  }

  Cells drawRow() {
    Cells cells;
    for (FieldIndex field = 0; field < kFields.size(); ++field) cells.push_back(draw(field));
    return cells;
  }

  Where drawWhere(int depth) {
    Where where;
    Filter& filter = where.filter;
    filter.kind =
        depth > 2 || random_.oneIn(2) ? Filter::Kind::Field : static_cast<Filter::Kind>(random_.below(3));
    if (filter.kind == Filter::Kind::Field) {
      filter.field = random_.below(kFields.size());
      where.rule = randomRule(random_, [&] { return draw(filter.field); });
      filter.values = admittedBy(where.rule, kFields[filter.field].collation);
      return where;
    }
    for (uint32_t left = random_.below(4); left > 0; --left)
      filter.children.push_back(where.children.emplace_back(drawWhere(depth + 1)).filter);
    return where;
  }

  void checkFacet(const Version& version, const RowSet& rows, const std::vector<const Cells*>& passing) {
    const FieldIndex field = random_.between(1, kFields.size() - 1);
    const auto before = [](const Value& left, const Value& right) {
      return !left.isNull() && (right.isNull() || naiveCompare(left, right) < 0);
    };
    std::map<Value, uint32_t, decltype(before)> counts;
    for (const auto& entry : version.rows) counts[entry.second[field]];
    for (const Cells* cells : passing) ++counts[(*cells)[field]];
    std::string expected;
    for (const auto& [value, count] : counts) expected += show({value, whole(count)}) + "; ";
    std::string actual;
    countFacet(version.table, field, rows, [&](const FacetCount& facet) {
      actual += show({facet.value.low.value, whole(facet.count)}) + "; ";
    });
    ASSERT_EQ(actual, expected);
  }

  void checkPages(const Table& table, const RowSet& rows, std::vector<const Cells*> passing) {
    std::vector<SortKey> keys(random_.below(4));
    for (SortKey& key : keys) key = {random_.below(kFields.size()), random_.oneIn(2)};
    std::sort(passing.begin(), passing.end(),
              [&](const Cells* left, const Cells* right) { return compareRows(*left, *right, keys) < 0; });
    auto ordered = OrderedRows::create(table, "rows", rows, keys);
    for (int trial = 0; trial < 8; ++trial) {
      PageRequest request;
      request.includeCursor = random_.oneIn(3);
      const uint32_t sizes = random_.pick({1, 1, 2, 2, 3});
      if ((sizes & 1) != 0) request.first = random_.pick({0, 1, 2, 7, 60});
      if ((sizes & 2) != 0) request.last = random_.pick({0, 1, 2, 7, 60});
      // Relay's algorithm, on a list. A cursor is that of a listed row, or of one that is not in the table.
      size_t ends[2] = {0, passing.size()};
      Buffer cursors[2];
      for (const size_t side : {0, 1}) {
        if (random_.oneIn(2)) continue;
        const Cells place = passing.empty() || random_.oneIn(2) ? drawRow() : *random_.pick(passing);
        ordered->cursors().write(positionOf(place, keys), cursors[side]);
        (side == 0 ? request.after : request.before) = cursors[side].view();
        const int least = request.includeCursor == (side == 0) ? 0 : 1;
        ends[side] =
            std::partition_point(passing.begin(), passing.end(),
                                 [&](const Cells* row) { return compareRows(*row, place, keys) < least; }) -
            passing.begin();
      }
      size_t begin = ends[0];
      size_t end = std::max(begin, ends[1]);
      const bool hasNext = request.first ? end - begin > *request.first : ends[1] < passing.size();
      const bool hasPrevious = request.last ? end - begin > *request.last : begin > 0;
      if (request.first) end = std::min(end, begin + *request.first);
      if (request.last && end - begin > *request.last) begin = end - *request.last;
      Ids expected;
      for (; begin < end; ++begin) expected.push_back(passing[begin]->at(0).text);

      auto page = readPage(*ordered, request);
      ASSERT_TRUE(page.ok());
      ASSERT_EQ(idsOf(table, page->items), expected);
      ASSERT_EQ(page->hasNext, hasNext);
      ASSERT_EQ(page->hasPrevious, hasPrevious);
    }
  }

  static Position positionOf(const Cells& cells, const std::vector<SortKey>& keys) {
    Position position;
    for (size_t at = 0; at < keys.size() && keys[at].field != 0; ++at)
      position.push_back(cells[keys[at].field]);
    position.push_back(cells[0]);
    return position;
  }

  Random& random_;
  uint32_t size_;
  std::vector<int> spreads_;
  std::vector<bool> nullable_;
  bool finer_ = false;
};

TEST(Query, AgreesWithAScanThroughWritesAndPins) {
  forEachSeedAndMode(24, [](Random& random) {
    Scenario scenario(random, random.pick({0, 1, 17, 64, 130, 400}));
    Version now = scenario.build();
    Version pinned = now;
    for (int step = 0; step < 12 && !testing::Test::HasFailure(); ++step) {
      scenario.read(now);
      if (random.oneIn(3)) scenario.read(pinned);
      if (random.oneIn(4)) pinned = now;
      if (random.oneIn(4)) {
        Version abandoned = now;
        scenario.write(abandoned, 5);
      }
      scenario.write(now, random.pick({0, 1, 1, 5, 5, 30}));
      if (random.oneIn(12)) now.table = Table(*now.table.compacted());
    }
  });
}

TEST(Query, AgreesWithAScanOnTablesLargeEnoughForEveryIndex) {
  forEachSeedAndMode(2, [](Random& random) {
    Scenario scenario(random, 5000);
    Version now = scenario.build();
    for (int step = 0; step < 6 && !testing::Test::HasFailure(); ++step) {
      scenario.read(now);
      if (step == 2) scenario.write(now, 200);
    }
  });
}

TEST(Query, TidyingBoundsTheRowsKeptAndChangesNoAnswer) {
  forEachSeedAndMode(1, [](Random& random) {
    // A small table only ever drops dead rows; a larger one gets a new base.
    for (const uint32_t size : {20, 900}) {
      Scenario scenario(random, size);
      Version now = scenario.build();
      const Version pinned = now;
      for (int step = 0; step < 30; ++step) {
        scenario.write(now, 100);
        now.table.tidy();
        ASSERT_LT(now.table.rowEnd(), now.table.size() + 1500);
        if (step % 6 == 5) scenario.read(now);
      }
      EXPECT_NE(&now.table.overlay(), &pinned.table.overlay());
      EXPECT_EQ(&now.table.base() == &pinned.table.base(), size == 20);
      scenario.read(pinned);
    }
  });
}

TEST(Query, FiltersCodesOfMoreThanSixteenBits) {
  TableDraft draft{70'000, {}, 0, {}};
  ColumnDraft& ids = draft.columns.emplace_back(idField());
  for (Row row = 0; row < draft.rows; ++row) ids.cells.push_back(ids.addText(std::to_string(row)));
  static std::shared_ptr<const BaseTable> base;
  base = *buildTable(std::move(draft));
  forEachSeedAndMode(1, [](Random&) {
    Table table(base);
    table.put({text("065535")});
    const auto found = [&](const Rule& rule) {
      RowSet rows = table.liveRows();
      applyFilter(table, {Filter::Kind::Field, {}, 0, admittedBy(rule, Collation::Ids)}, rows);
      return idsIn(table, rows);
    };
    EXPECT_EQ(found({{{Operator::Between, {text("65534"), text("65536")}}}}),
              (Ids{"65534", "65535", "65536"}));
    EXPECT_EQ(found({{{Operator::In, {text("0"), Value(), text("69999")}}}}), (Ids{"0", "69999"}));
    EXPECT_EQ(found({{{Operator::Gt, {text("69997")}}}}), (Ids{"065535", "69998", "69999"}));
  });
  base.reset();
}

}  // namespace
}  // namespace ratebook::test
