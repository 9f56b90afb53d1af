#include <set>

#include "core/rows.h"
#include "table/prefix_index.h"

namespace ratebook::test {
namespace {

std::string membersOf(std::string_view cell) {
  std::string members;
  const bool isRead = forEachPrefix(cell, [&](const Prefix& prefix) { members += prefix.text() + ";"; });
  return isRead ? members : "refused";
}

TEST(Prefixes, AreReadAsPeopleListThem) {
  EXPECT_EQ(membersOf("+44 20*, bt1 ;\n1-800|00–950"), "4420;BT1;1800;00950;");
  EXPECT_EQ(membersOf("018-041"), "018;019;020..029;030..039;040;041;");
  EXPECT_EQ(membersOf("IV48..IV50, KW8-11"), "IV48;IV49;IV50;KW8;KW9;KW10;KW11;");
  EXPECT_EQ(membersOf("bt1 0, BT101AA"), "BT1 0;BT10 1AA;");
  for (const char* cell : {"9..1", "A1..B2", "4*4", "*", ",", "1..", "01..100"})
    EXPECT_EQ(membersOf(cell), "refused") << cell;
}

Table tableOf(const std::vector<std::string>& cells) {
  std::vector<Cells> rows;
  rows.reserve(cells.size());
  for (const std::string& cell : cells) rows.push_back({text(std::to_string(rows.size())), text(cell)});
  return Table(baseOf({idField(), {"prefix"}}, rows));
}

// Each cell that takes the fact, with the length of a member that does.
std::set<std::pair<std::string, uint32_t>> takersOf(const Table& table, std::string_view fact) {
  const Column& column = table.column(1);
  std::set<std::pair<std::string, uint32_t>> takers;
  column.prefixes().forEachTaking(column.dictionary(), Dialled(fact), [&](Code code, uint32_t length) {
    takers.emplace(column.dictionary().value(code).text, length);
  });
  return takers;
}

TEST(Prefixes, KeepUkDistrictsApart) {
  const Table table = tableOf({"BT", "BT1", "BT10", "BT1 0", "SW1", "A1"});
  using Takers = std::set<std::pair<std::string, uint32_t>>;
  EXPECT_EQ(takersOf(table, "BT10 1AA"), (Takers{{"BT", 2}, {"BT10", 4}}));
  EXPECT_EQ(takersOf(table, "bt10aa"), (Takers{{"BT", 2}, {"BT1", 3}, {"BT1 0", 4}}));
  EXPECT_EQ(takersOf(table, "SW1A 1AA"), (Takers{{"SW1", 3}}));
  EXPECT_EQ(takersOf(table, "SW10"), Takers{});
  EXPECT_EQ(takersOf(table, "A12"), (Takers{{"A1", 2}}));
}

TEST(Prefixes, OfDigitsAgreeWithComparingEachRange) {
  forEachSeedAndMode(30, [](Random& random) {
    // Some keys are too long to be packed.
    const std::string stem = random.pick({"", "", "12345678901"});
    const auto digits = [&](size_t count) {
      std::string drawn = stem;
      while (count-- > 0) drawn += random.pick({'0', '1', '5', '9'});
      return drawn;
    };
    std::map<std::string, std::pair<std::string, std::string>> ranges;
    Table table = tableOf({"x"});
    for (int row = 0; row < 30; ++row) {
      const size_t width = random.between(1, 4);
      const std::string one = digits(width);
      const std::string other = random.oneIn(2) ? one : digits(width);
      const auto [low, high] = std::minmax(one, other);
      const std::string cell = low == high ? low : joined({low, "..", high});
      ranges[cell] = {low, high};
      table.put({text("r" + std::to_string(row)), text(cell)});

      const std::string fact = digits(random.between(1, 5));
      std::set<std::pair<std::string, uint32_t>> expected;
      for (const auto& [written, ends] : ranges) {
        const std::string start = fact.substr(0, ends.first.size());
        const bool takes = start.size() == ends.first.size() && ends.first <= start && start <= ends.second;
        if (takes) expected.emplace(written, start.size());
        if (fact.size() >= ends.first.size()) {
          ASSERT_EQ(factsOfPrefixes(written).has(text(fact)), takes) << written << " " << fact;
        }
      }
      ASSERT_EQ(takersOf(table, fact), expected) << fact;
    }
  });
}

}  // namespace
}  // namespace ratebook::test
