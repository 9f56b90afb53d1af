// Decimals, dates, the checksum, bytes, JSON text, the least items and sets of rows.
#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <set>

#include "base/bitmap.h"
#include "base/checksum.h"
#include "base/civil.h"
#include "base/json.h"
#include "base/sort.h"
#include "core/random.h"

namespace ratebook::test {
namespace {

Decimal decimal(std::string_view text) { return Decimal::parse(text).value(); }

std::string textOf(const std::optional<Decimal>& value) { return value ? value->text() : "nothing"; }

std::string textOf(const Total& total) { return total.text(); }

Total sum(std::string_view left, std::string_view right) {
  Total total(decimal(left));
  total.add(Total(decimal(right)));
  return total;
}

Total product(std::string_view left, std::string_view right) {
  return Total::product(decimal(left), decimal(right));
}

std::string dateText(Day day) {
  Buffer out;
  writeDate(out, day);
  return std::string(out.view());
}

TEST(Decimal, KeepsTheDigitsItWasGiven) {
  for (const char* text : {"0", "-1", "49.90", "0.000000000001", "-0.50", "9999999999999999999.999999999999"})
    EXPECT_EQ(textOf(Decimal::parse(text)), text);
  EXPECT_EQ(textOf(Decimal::parse("-0.00")), "0.00");
  EXPECT_EQ(textOf(Decimal::parse("007.5")), "7.5");
}

TEST(Decimal, RefusesOtherText) {
  for (const char* text : {"", "-", ".", ".5", "5.", "1.2.3", "+1", "--1", "1e3", " 1", "1,5",
                           "0.0000000000001", "10000000000000000000"})
    EXPECT_EQ(textOf(Decimal::parse(text)), "nothing") << text;
}

TEST(Decimal, DropsOnlyTheZerosItMay) {
  EXPECT_EQ(textOf(Decimal::of(decimal("1.500").number())), "1.5");
  EXPECT_EQ(textOf(Decimal::of(decimal("100").number(), 2)), "100.00");
  EXPECT_EQ(textOf(Decimal::of(decimal("-0.125").number(), 2)), "-0.125");
}

TEST(Total, AddsAndMultipliesExactly) {
  EXPECT_EQ(textOf(sum("0.1", "0.20")), "0.30");
  EXPECT_EQ(textOf(sum("1", "-1.001")), "-0.001");
  EXPECT_EQ(textOf(product("19.99", "3")), "59.97");
  EXPECT_EQ(textOf(product("0.000000000001", "-0.000000000001")), "-0.000000000000000000000001");
  EXPECT_EQ(textOf(product("0.500000000000", "1000000000")), "500000000.000000000000");
  EXPECT_EQ(textOf(product("-9999999999999999999.999999999999", "9999999999999999999.999999999999")),
            "-99999999999999999999999999999980000000.000000000000000000000001");
}

TEST(Total, FitsIfItsSignificantDigitsDo) {
  const char* most = "9223372036854775807";
  EXPECT_TRUE(sum(most, "0.000").fits());
  EXPECT_TRUE(product(most, "-0.000000000001").fits());
  EXPECT_FALSE(sum(most, "1").fits());
  EXPECT_FALSE(sum(most, "-0.5").fits());
  EXPECT_FALSE(product(most, most).fits());
  EXPECT_FALSE(product(most, "-2").fits());
  EXPECT_TRUE(sum(most, "-0.5").rounded(0, Rounding::HalfUp).fits());
}

TEST(Total, RoundsHalvesByTheRuleAndTheRestToTheNearest) {
  EXPECT_EQ(textOf(product("0.5", "5").rounded(0, Rounding::HalfEven)), "2");
  EXPECT_EQ(textOf(product("0.5", "-7").rounded(0, Rounding::HalfEven)), "-4");
  const struct {
    const char *value, *even, *up, *down;
  } cases[] = {{"2.345", "2.34", "2.35", "2.34"},     {"2.355", "2.36", "2.36", "2.35"},
               {"-2.345", "-2.34", "-2.35", "-2.34"}, {"-2.355", "-2.36", "-2.36", "-2.35"},
               {"2.345001", "2.35", "2.35", "2.35"},  {"2.344999", "2.34", "2.34", "2.34"},
               {"9.995", "10.00", "10.00", "9.99"},   {"-0.005", "0.00", "-0.01", "0.00"},
               {"7", "7.00", "7.00", "7.00"}};
  for (const auto& [value, even, up, down] : cases) {
    EXPECT_EQ(textOf(Total(decimal(value)).rounded(2, Rounding::HalfEven)), even);
    EXPECT_EQ(textOf(Total(decimal(value)).rounded(2, Rounding::HalfUp)), up);
    EXPECT_EQ(textOf(Total(decimal(value)).rounded(2, Rounding::HalfDown)), down);
  }
}

TEST(Civil, WritesKnownMoments) {
  EXPECT_EQ(instantText(0), "1970-01-01T00:00:00.000Z");
  EXPECT_EQ(instantText(-1), "1969-12-31T23:59:59.999Z");
  EXPECT_EQ(instantText(1'803'909'600'000), "2027-03-01T14:00:00.000Z");
  EXPECT_EQ(dateText(-719'529), "-000001-12-31");
  EXPECT_EQ(dateText(2'932'897), "+010000-01-01");
  EXPECT_EQ(kWeekdays[weekdayOf(0)], "thu");
  EXPECT_EQ(kWeekdays[weekdayOf(-4)], "sun");
  EXPECT_EQ(kWeekdays[weekdayOf(20'878)], "mon");
}

TEST(Civil, AgreesWithCountingDaysOverFourCenturies) {
  const auto twoDigits = [](int value) { return std::to_string(100 + value).substr(1); };
  Day day = -25'567;
  for (int year = 1900; year <= 2300; ++year) {
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    int month = 0;
    for (const int length : {31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}) {
      const std::string prefix = std::to_string(year) + "-" + twoDigits(++month) + "-";
      ASSERT_EQ(dateText(day), prefix + "01");
      day += length;
      ASSERT_EQ(dateText(day - 1), prefix + twoDigits(length));
    }
  }
}

// The values were computed from docs/snapshot-format.md by another program. They are part of format 1.
TEST(Checksum, HasItsSpecifiedValues) {
  EXPECT_EQ(checksum(""), 0x84009a13b6293b9aU);
  EXPECT_EQ(checksum("RATEBOOK"), 0x4479b6035d044a4cU);
  EXPECT_EQ(checksum("The quick brown fox jumps over the lazy dog", 7), 0x9fa51bcf974a352dU);
}

TEST(Checksum, NoticesEveryFlippedBitAndEveryLength) {
  std::set<uint64_t> seen;
  size_t tried = 0;
  for (size_t size = 0; size < 72; ++size) {
    std::string bytes(size, '\0');
    seen.insert(checksum(bytes));
    for (size_t bit = 0; bit < size * 8; ++bit) {
      bytes[bit / 8] = static_cast<char>(1 << bit % 8);
      seen.insert(checksum(bytes));
      bytes[bit / 8] = '\0';
    }
    tried += 1 + size * 8;
  }
  EXPECT_EQ(seen.size(), tried);
}

TEST(Reader, GivesZerosOnceItHasFailed) {
  Buffer out;
  out.text("abc");
  out.u32(1000);
  out.u8(7);
  Reader in(out.view());
  EXPECT_EQ(in.text(), "abc");
  EXPECT_EQ(in.count(), 0U) << "more items than bytes";
  EXPECT_EQ(in.u8(), 0);
  EXPECT_FALSE(in.ok());
  EXPECT_FALSE(in.finished());

  Reader wide(out.view());
  EXPECT_EQ(wide.bytes((uint64_t{1} << 32) + 1), "") << "a length that a 32-bit size would cut to 1";
  EXPECT_FALSE(wide.ok());
}

TEST(Json, EscapesWhatAParserOrATerminalWouldActOn) {
  Json json;
  json.beginObject().key("a\"").beginArray().number(INT64_MIN).null().decimal(decimal("1.50")).endArray();
  json.key("b").string(std::string_view("\\\n\0\x7f\xc2\x9b é", 9)).endObject();
  EXPECT_EQ(json.view(), R"({"a\"":[-9223372036854775808,null,"1.50"],"b":"\\\u000a\u0000\u007f\u009b é"})");
  EXPECT_EQ(shown(std::string(119, 'x') + "éé"), "\"" + std::string(119, 'x') + "\"…");
}

TEST(Least, AgreesWithAStableSort) {
  Random random(1);
  for (uint32_t size = 0; size < 70; ++size) {
    std::vector<uint32_t> keys(size);
    for (uint32_t& key : keys) key = random.below(10);
    const auto less = [&](uint32_t a, uint32_t b) { return keys[a] < keys[b]; };
    std::vector<uint32_t> expected = sequence(size);
    std::stable_sort(expected.begin(), expected.end(), less);

    const auto byItem = [](uint32_t a, uint32_t b) { return a < b; };
    const uint32_t limit = random.below(size + 3);
    Least least(limit, byItem);
    for (uint32_t item = size; item-- > 0;) least.offer(keys[item], item);
    expected.resize(std::min(limit, size));
    ASSERT_EQ(least.take(), expected);
  }
}

TEST(RowSet, HoldsEveryRangeAroundItsWordEdges) {
  for (Row begin = 0; begin <= 130; ++begin) {
    for (Row end = begin; end <= 130; ++end) {
      RowSet rows(130);
      rows.addRange(begin, end);
      Row next = begin;
      RowSet(130, true).forEach(begin, end, [&](Row row) { next += row == next && rows.has(row) ? 1 : 999; });
      ASSERT_EQ(next, end);
      ASSERT_EQ(rows.count(), end - begin);
      ASSERT_EQ(RowSet(130, true).countRange(begin, end), end - begin);
    }
  }
}

Bitmap bitmapOf(const std::vector<Row>& rows, Row rowCount) {
  Bitmap bitmap;
  bitmap.add(rows);
  bitmap.seal(rowCount);
  return bitmap;
}

TEST(Bitmap, HoldsEachKindOfContainer) {
  Random random(2);
  std::vector<Row> rows;
  for (Row row = 0; row < 150'000; ++row) {
    if (row < 65'536 ? row % 1000 == 0 : row < 131'072 ? row % 5000 < 4000 : random.oneIn(2))
      rows.push_back(row);
  }
  const Row size = rows.back() + 1;
  const Bitmap bitmap = bitmapOf(rows, size);
  RowSet set(size);
  bitmap.addTo(set);
  std::vector<Row> read;
  set.appendTo(read);
  EXPECT_EQ(read, rows);
  EXPECT_EQ(bitmap.countIn(RowSet(size, true)), rows.size());
}

TEST(Bitmap, CountsAndUnitesDenseScatteredAndLongRuns) {
  constexpr Row kRows = 140'001;
  constexpr uint32_t kScattered = 12;
  Random random(3);
  // Set 0 has long runs, set 1 is dense, the next ones are scattered, and the last is empty.
  std::vector<std::vector<Row>> sets(2 + kScattered + 1);
  RowSet selection(kRows + 100);
  for (Row row = 0; row < kRows; ++row) {
    const uint32_t draw = random.below(60);
    if (row % 20'000 < 300 || row % 20'000 == 500) {
      sets[0].push_back(row);
    } else if (draw < kScattered) {
      sets[2 + draw].push_back(row);
    } else if (draw < 20) {
      sets[1].push_back(row);
    }
    if (random.oneIn(3)) selection.add(row);
  }

  std::deque<Bitmap> bitmaps;
  std::vector<const Bitmap*> listed;
  std::set<Row> expected;
  for (const std::vector<Row>& rows : sets) {
    const Bitmap& bitmap = bitmaps.emplace_back(bitmapOf(rows, kRows));
    EXPECT_EQ(bitmap.size(), rows.size());
    EXPECT_EQ(bitmap.countIn(selection),
              std::count_if(rows.begin(), rows.end(), [&](Row row) { return selection.has(row); }));

    listed.push_back(&bitmap);
    expected.insert(rows.begin(), rows.end());
    RowSet united(selection.size());
    Bitmap::addAllTo(listed, united);
    std::vector<Row> read;
    united.appendTo(read);
    ASSERT_EQ(read, std::vector(expected.begin(), expected.end()));
  }
}

#if GTEST_HAS_DEATH_TEST && !defined(__EMSCRIPTEN__)
TEST(AssertionDeathTest, StopsATestBuildAtABrokenPrecondition) {
  RowSet rows(10);
  EXPECT_DEATH(rows.addRange(0, 11), "end <= size_");
}
#endif

}  // namespace
}  // namespace ratebook::test
