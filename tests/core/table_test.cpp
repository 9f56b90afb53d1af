// How a table is stored: packed codes and their scans, dictionaries, sets of values, rules and cursors.
#include <algorithm>

#include "core/rows.h"
#include "query/cursor.h"
#include "table/scan.h"
#include "table/stored/table_reader.h"
#include "table/stored/table_writer.h"

namespace ratebook::test {
namespace {

Packed pack(const std::vector<uint64_t>& values, Buffer& bytes) {
  const auto count = static_cast<uint32_t>(values.size());
  Packed::write(
      count, [&](uint32_t at) { return values[at]; }, bytes);
  Reader in(bytes.view());
  const Packed packed = Packed::read(in, count);
  EXPECT_TRUE(in.finished());
  return packed;
}

TEST(Packed, HasItsSpecifiedLayout) {
  Buffer bytes;
  pack({1, 2, 15}, bytes);
  EXPECT_EQ(bytes.view(), "\x04\x21\x0f" + std::string(32, '\0'));
  Reader cut(bytes.view().substr(0, bytes.size() - 1));
  Packed::read(cut, 3);
  EXPECT_FALSE(cut.ok()) << "scans rely on the padding";
}

TEST(Packed, RoundTripsEveryWidth) {
  Random random(1);
  for (uint32_t bits = 0; bits <= 64; ++bits) {
    const uint64_t most = bits == 0 ? 0 : UINT64_MAX >> (64 - bits);
    std::vector<uint64_t> values(67, most);
    for (size_t at = 1; at + 1 < values.size(); ++at) values[at] &= random.bits();
    Buffer bytes;
    const Packed packed = pack(values, bytes);
    EXPECT_EQ(packed.width(), bits > 57                ? 64
                              : bits > 16 || bits == 0 ? bits
                                                       : std::max(4U, std::bit_ceil(bits)));
    for (uint32_t at = 0; at < values.size(); ++at) ASSERT_EQ(packed[at], values[at]) << bits << " bits";
  }
}

// Built as WebAssembly, this compares the SIMD kernels with the definition.
TEST(Scan, FindsTheWantedCodesAtEveryWidth) {
  Random random(2);
  for (uint32_t trial = 0; trial < 32 * 40; ++trial) {
    const uint64_t most = (uint64_t{1} << trial % 32) - 1;
    std::vector<uint64_t> codes(48, most);
    for (size_t at = 1; at < codes.size(); ++at) codes[at] &= random.oneIn(8) ? 255 : random.bits();
    std::vector<Span> spans(random.pick({0, 1, 2, 8, 20}));
    CodeSet wanted;
    for (Span& span : spans) {
      span.begin = static_cast<Code>(random.pick(codes) + random.below(2));
      span.end = span.begin + random.pick({1U, 1U, 2U, 40U, 70'000U});
      wanted.add(span.begin, span.end);
    }
    wanted.seal();
    Buffer bytes;
    const Packed packed = pack(codes, bytes);
    for (uint32_t first = 0; first + kBlockRows <= codes.size(); first += 2) {
      const uint32_t rows = random.oneIn(2) ? 0xffff : random.below(1 << 16);
      uint32_t expected = 0;
      for (uint32_t lane = 0; lane < kBlockRows; ++lane) {
        for (const Span& span : spans)
          expected |= span.begin <= codes[first + lane] && codes[first + lane] < span.end ? 1U << lane : 0;
      }
      ASSERT_EQ(testBlock(packed, first, rows, wanted), expected & rows) << "width " << packed.width();
    }
  }
}

void expectSortedIds(const Ids& ordered) {
  std::vector<Cells> rows;
  for (size_t at = ordered.size(); at-- > 0;) rows.push_back({text(ordered[at])});
  const Table table(baseOf({idField()}, rows));
  for (Row row = 0; row < ordered.size(); ++row) {
    EXPECT_EQ(table.ids().value(row).text, ordered[row]);
    EXPECT_EQ(table.find(text(ordered[row])), row);
    EXPECT_EQ(table.find(text(ordered[row] + "~")), kNoRow);
  }
}

TEST(Dictionary, KeepsIdsExactAndOrderedInEveryEncoding) {
  expectSortedIds({"0", "9", "10", "9007199254740993", "999999999999999999"});
  expectSortedIds({"7", "07", "10", "007", "9223372036854775808"});
  expectSortedIds({"00000000-0000-4000-8000-00000000000a", "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"});
  expectSortedIds({"F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6", "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"});
  expectSortedIds(
      {"2", "10", "-1", "1a", "abcdefg", std::string("abcdefg\0", 8), "abcdefgh", "é", "\uffff", "😀"});
}

TEST(Dictionary, HoldsTheWholeRangeOfDecimals) {
  const Cells amounts = {decimal("-92233720368547758.07"), decimal("0"), decimal("92233720368547758.07")};
  Table table(baseOf({idField(), {"amount", FieldType::Decimal}},
                     {{text("1"), amounts[0]}, {text("2"), amounts[1]}, {text("3"), amounts[2]}}));
  for (Row row = 0; row < 3; ++row) EXPECT_EQ(show(table.column(1).value(row)), show(amounts[row]));
  EXPECT_TRUE(table.admits({{text("4"), decimal("0.01")}}).ok());
  EXPECT_FALSE(table.admits({{text("4"), decimal("0.001")}}).ok())
      << "a third decimal would overflow the others";
}

TEST(TableDraft, NamesRowsWithOneId) {
  std::vector<DuplicateId> duplicates;
  EXPECT_FALSE(buildTable(draftOf({idField()}, {{text("a")}, {text("b")}, {text("a")}}), &duplicates).ok());
  EXPECT_EQ(duplicates, (std::vector<DuplicateId>{{0, 2}}));
}

TEST(TableDraft, GivesTheSameBytesForRowsInAnyOrder) {
  const std::vector<Field> fields = {idField(), {"group"}};
  std::vector<Cells> rows(40);
  for (size_t at = 0; at < rows.size(); ++at)
    rows[at] = {text(std::to_string(at)), at % 3 == 0 ? Value() : text("a")};
  Buffer forward;
  Buffer backward;
  TableWriter().write(*baseOf(fields, rows, {1}), {}, forward);
  std::reverse(rows.begin(), rows.end());
  TableWriter().write(*baseOf(fields, rows, {1}), {}, backward);
  EXPECT_EQ(backward.view(), forward.view());
}

TEST(BaseColumn, MakesItsBitmapsFromTheCodesWhateverFormatOneStored) {
  std::vector<Cells> rows(40);
  for (size_t at = 0; at < rows.size(); ++at)
    rows[at] = {text(std::to_string(at)), text(at % 4 == 0 ? "a" : "b")};
  const auto built = baseOf({idField(), {"group"}}, rows);
  auto bytes = std::make_shared<Buffer>();
  writeInFormatOne(*built, *bytes);
  // Each of the three bitmaps starts with CRoaring's cookie, 0x303a or 0x303b. That of null is empty.
  int damaged = 0;
  for (size_t at = 0; at + 2 <= bytes->size(); ++at) {
    if ((load<uint16_t>(bytes->data() + at) | 1) != 0x303b) continue;
    bytes->data()[at] = 0;
    ++damaged;
  }
  ASSERT_EQ(damaged, 3);
  const auto base = *TableReader(bytes, 1).read(bytes->view());
  std::vector<uint32_t> counts;
  for (const Code code : {0, 1, 2})
    counts.push_back(base->columns[1].bitmaps()[code].countIn(RowSet(40, true)));
  EXPECT_EQ(counts, (std::vector<uint32_t>{0, 10, 30}));
}

TEST(ValueSet, AdmitsWhatItsRuleDoes) {
  Random random(3);
  const auto draw = [&] { return random.oneIn(12) ? Value() : whole(random.between(0, 4) * 2); };
  for (int trial = 0; trial < 1000; ++trial) {
    const Rule left = randomRule(random, draw);
    const Rule right = randomRule(random, draw);
    const ValueSet set = admittedBy(left, Collation::CodePoint);
    const ValueSet rest = set.complement();
    const ValueSet both = set.intersection(admittedBy(right, Collation::CodePoint));
    for (int64_t number = -2; number <= 9; ++number) {
      const Value value = number == -2 ? Value() : whole(number);
      ASSERT_EQ(set.has(value), naiveAdmits(left, value));
      ASSERT_NE(rest.has(value), set.has(value));
      ASSERT_EQ(both.has(value), naiveAdmits(left, value) && naiveAdmits(right, value));
    }
  }
}

TEST(ValueSet, GivesAnExampleOnlyIfTheFieldCanHoldOne) {
  const Interval between{Cut::above(whole(100)), Cut::below(whole(101))};
  EXPECT_FALSE(between.example({"", FieldType::Integer}, 0));
  EXPECT_EQ(show(*between.example({"", FieldType::Decimal}, 2)), "100.01");
  EXPECT_EQ(show(*Interval{Cut::start(), Cut::below(whole(-3))}.example({"", FieldType::Integer}, 0)), "-4");
  EXPECT_FALSE((Interval{Cut::above(whole(1)), Cut::end()}.example({"", FieldType::Boolean}, 0)));
}

TEST(Rule, DecodesOnlyWholeRulesOfItsType) {
  const std::string cell = rule(Operator::Between, {whole(12), decimal("24.50")}).text;
  EXPECT_EQ(show(decodeRule(cell, FieldType::Decimal)->terms.at(0).values), "12 24.5");
  EXPECT_FALSE(decodeRule(cell, FieldType::String));
  EXPECT_FALSE(decodeRule(cell + "x", FieldType::Decimal));
  for (size_t size = 0; size < cell.size(); ++size)
    EXPECT_FALSE(decodeRule(cell.substr(0, size), FieldType::Decimal));
  EXPECT_FALSE(decodeRule(rule(Operator::Between, {whole(1)}).text, FieldType::Integer));
  EXPECT_FALSE(decodeRule(rule(Operator::Eq, {Value()}).text, FieldType::Integer));
}

TEST(RuleIndex, FindsTheRulesThatShareAValueWithAFilter) {
  Random random(4);
  const auto draw = [&] { return whole(random.between(0, 30)); };
  std::vector<Rule> rules;
  std::vector<Cells> rows(200);
  for (size_t at = 0; at < rows.size(); ++at)
    rows[at] = {text(std::to_string(at)), encodeRule(rules.emplace_back(randomRule(random, draw)))};
  // Stored rules are in the index; added ones are not.
  Table table(baseOf({idField(), {"size", FieldType::Integer, Collation::CodePoint, CellForm::Rule}},
                     {rows.begin(), rows.begin() + 170}));
  for (size_t at = 170; at < rows.size(); ++at) table.put(rows[at]);
  for (int trial = 0; trial < 60; ++trial) {
    const Rule filter = randomRule(random, draw);
    const CodeSet codes = table.column(1).codesIn(admittedBy(filter, Collation::CodePoint));
    for (Row row = 0; row < rules.size(); ++row) {
      bool shared = false;
      for (int number = -1; number <= 31 && !shared; ++number)
        shared = naiveAdmits(filter, whole(number)) && naiveAdmits(rules[row], whole(number));
      ASSERT_EQ(codes.has(table.column(1).code(row)), shared) << "trial " << trial << ", row " << row;
    }
  }
}

CursorCodec codecOf(std::string_view table, FieldType type, bool descending) {
  CursorCodec codec(table);
  codec.addKey({"amount", type}, descending);
  codec.addKey(idField(), false);
  return codec;
}

// Computed from docs/snapshot-format.md by another program.
constexpr std::string_view kCursor = "ARXKITYB8wEAAAAAAAABAgMAAABwMTcc0oCW";

TEST(Cursor, HasItsSpecifiedForm) {
  const CursorCodec codec = codecOf("prices", FieldType::Decimal, true);
  Buffer written;
  codec.write({decimal("49.90"), text("p17")}, written);
  EXPECT_EQ(written.view(), kCursor);
  EXPECT_EQ(show(*codec.read(kCursor)), "49.9 p17");
}

TEST(Cursor, BelongsToOneTableAndOrder) {
  EXPECT_TRUE(codecOf("prices", FieldType::Integer, true).read(kCursor).ok());
  EXPECT_FALSE(codecOf("prices", FieldType::Decimal, false).read(kCursor).ok());
  EXPECT_FALSE(codecOf("prices", FieldType::Date, true).read(kCursor).ok());
  EXPECT_FALSE(codecOf("resources", FieldType::Decimal, true).read(kCursor).ok());
}

TEST(Cursor, RefusesEveryCutAndEveryChangedCharacter) {
  const CursorCodec codec = codecOf("prices", FieldType::Decimal, true);
  for (size_t at = 0; at < kCursor.size(); ++at) {
    ASSERT_FALSE(codec.read(kCursor.substr(0, at)).ok());
    std::string changed(kCursor);
    for (int character = 0; character < 256; ++character) {
      changed[at] = static_cast<char>(character);
      const auto read = codec.read(changed);
      ASSERT_TRUE(read.ok() ? changed == kCursor : read.error().code == ErrorCode::InvalidCursor) << changed;
    }
  }
}

}  // namespace
}  // namespace ratebook::test
