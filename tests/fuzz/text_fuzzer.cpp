// The core's small parsers. The first byte picks one: a cursor as text, a cursor's bytes with their check
// repaired, decimals, weekly hours, check-in days, or a stored rule.
#include "base/checksum.h"
#include "base/shortcuts.h"
#include "book/contents.h"
#include "calendar/schedule.h"
#include "fuzz/driver.h"
#include "query/ordered_rows.h"

using namespace ratebook;
using namespace ratebook::fuzz;

namespace {

const Contents& hotel() {
  static const Contents book = *Contents::open(sampleSnapshot("hotel"));
  return book;
}

std::string sealedCursor(std::string_view body) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  Buffer bytes;
  bytes.append(body);
  bytes.u32(static_cast<uint32_t>(checksum(body)));
  const size_t bits = bytes.size() * 8;
  bytes.u8(0);
  std::string text;
  for (size_t bit = 0; bit < bits; bit += 6)
    text += kDigits[(__builtin_bswap16(load<uint16_t>(bytes.data() + bit / 8)) >> (10 - bit % 8)) & 63];
  return text;
}

// Whatever place a cursor names, the rows before it and the rows from it are the whole table.
void pageFrom(std::string_view cursor) {
  const Table& table = hotel().calendar().reservations();
  // The order that samples.js takes its cursors in.
  auto rows =
      OrderedRows::create(table, "reservations", table.liveRows(),
                          {{reservation::kSeats, true}, {reservation::kResource}, {reservation::kFrom}});
  const uint32_t all = table.size();
  for (const Shortcuts mode : {Shortcuts::Never, Shortcuts::Always}) {
    shortcuts = mode;
    auto before = readPage(*rows, {{}, all, {}, std::string(cursor), false});
    if (!before.ok()) return require(before.error().code == ErrorCode::InvalidCursor, "the code fits");
    std::vector<Row> both = before->items;
    auto from = readPage(*rows, {all, {}, std::string(cursor), {}, true});
    both.insert(both.end(), from->items.begin(), from->items.end());
    require(both == rows->take({}, all), "a cursor splits the order in two");
  }
}

void calculate(std::string_view text) {
  const size_t space = std::min(text.find(' '), text.size());
  const auto left = Decimal::parse(text.substr(0, space));
  if (!left) return;
  const auto again = Decimal::parse(left->text());
  require(again && again->units == left->units && again->decimals == left->decimals, "text round-trips");
  require(Decimal::of(left->number()).number() == left->number(), "a Number round-trips");
  const auto right = Decimal::parse(text.substr(std::min(space + 1, text.size())));
  if (!right) return;
  const auto textOf = [](const auto& value) { return value.text(); };
  Total sum(*left);
  sum.add(Total(*right));
  require(textOf(sum) == textOf(Decimal::of(left->number() + right->number(),
                                            std::max(left->decimals, right->decimals))),
          "a sum is exact");
  const Total product = Total::product(*left, *right);
  if (fitsInt64(left->units) && fitsInt64(right->units)) {
    require(textOf(product) == textOf(Decimal{left->units * right->units, left->decimals + right->decimals}),
            "a product is exact");
  }
  const Total total = product.rounded(right->decimals, static_cast<Rounding>(text.size() % 3));
  if (!total.fits()) return;
  const Int128 units = Decimal::parse(textOf(total))->units;
  if (!fitsInt64(units) || !fitsInt64(left->units) || !fitsInt64(right->units)) return;
  const Int128 step = powerOfTen(left->decimals);
  const Int128 error = units * step - left->units * right->units;
  require(-step <= 2 * error && 2 * error <= step, "rounding moves by half a step at most");
}

void openHours(std::string_view text) {
  const auto hours = WeeklyHours::parse(text);
  if (!hours) return;
  Instant previous = INT64_MIN;
  for (const Period& open : hours->openAround(hotel().calendar().schema().bounds, hotel().calendar().time()))
    require(std::exchange(previous, open.to) < open.from && open.from < open.to, "open times lie apart");
}

// What people write comes out in a form that is parsed, and that comes out as itself.
void normalise(RuleKind rule, std::string_view text) {
  const Result<Value> normal = normalRule(rule, Value::ofText(text));
  if (!normal.ok()) return;
  require(normalRule(rule, *normal)->text == normal->text, "a normal form is settled");
  require(rule == RuleKind::Hours ? WeeklyHours::parse(normal->text).has_value()
                                  : parseWeekdays(normal->text) > 0,
          "a normal form is parsed");
}

void checkRule(std::string_view cell, FieldType type) {
  const auto rule = decodeRule(cell, type);
  if (!rule) return;
  const Value encoded = encodeRule(*rule);
  const auto again = decodeRule(encoded.text, type);
  require(again && encodeRule(*again).text == encoded.text, "a rule round-trips");
  const ValueSet admitted = admittedBy(*rule, Collation::Ids);
  const ValueSet others = admitted.complement();
  for (const Term& term : rule->terms) {
    for (const Value& value : term.values)
      require(admitted.has(value) != others.has(value), "a value is in a set or in its complement");
  }
  for (const Interval& interval : admitted.intervals()) {
    if (const auto example = interval.example({"", type, Collation::Ids}, 0))
      require(admitted.has(*example), "an example is admitted");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const std::string_view text = bytesOf(data + 1, size - 1);
  if (data[0] == 'c') pageFrom(text);
  if (data[0] == 'C') pageFrom(sealedCursor(text));
  if (data[0] == 'd') calculate(text);
  if (data[0] == 'h') openHours(text);
  if (data[0] == 'w') require(parseWeekdays(text).value_or(0) < 128, "a week has seven days");
  if (data[0] == 'h' || data[0] == 'w')
    normalise(data[0] == 'h' ? RuleKind::Hours : RuleKind::CheckInDays, text);
  if (data[0] >= '0' && data[0] <= '5') checkRule(text, static_cast<FieldType>(data[0] - '0'));
  return 0;
}
