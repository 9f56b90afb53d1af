#include "price/currency/column.h"

#include "base/function_ref.h"

namespace ratebook {

namespace {

// A usual name is one of each of these, in this order. Names such as `base_currency` and `currency_rate` are
// left out, since they need not say what the amount is in. Only ASCII letters are folded.
constexpr std::string_view kPrefixes =
    "|iso|price|unitprice|listprice|pricing|amount|code|codigo|código|codice|";
constexpr std::string_view kWords =
    "currency|currencies|ccy|cur|curr|crncy|whg|waers|währung|wÄhrung|waehrung|wahrung|devise|monnaie|moneda|"
    "divisa|moeda|valuta|waluta|"
    "валюта|Валюта|通貨|货币|币种|통화|";
constexpr std::string_view kSuffixes = "|code|scode|cd|iso|isocode|iso3|iso4217|alpha3|abbr|id|key|";
// These make a name that counts only where there is no better. Two dollars share a symbol, and a bill may be
// in another currency than its prices.
constexpr std::string_view kLoosePrefixes = "billing|sale|sales|selling|list|transaction|presentment|";
constexpr std::string_view kLooseSuffixes = "name|symbol|sign|unit|type|";

enum class Naming : uint8_t { Exact, Usual, Loose };

bool anyOf(std::string_view list, FunctionRef<bool(std::string_view)> holds) {
  for (; !list.empty(); list.remove_prefix(list.find('|') + 1)) {
    if (holds(list.substr(0, list.find('|')))) return true;
  }
  return false;
}

// In lower case, without what sets words apart.
std::string folded(std::string_view name) {
  std::string letters;
  for (const char each : name) {
    if (std::string_view(" _-.:/()[]").find(each) == std::string_view::npos)
      letters += each >= 'A' && each <= 'Z' ? static_cast<char>(each | 0x20) : each;
  }
  return letters;
}

bool isExactName(std::string_view name) {
  constexpr std::string_view kName = "currency";
  return name.size() == kName.size() && folded(name) == kName;
}

// The amount's own name is a prefix too, as in `net_rate` and `net_rate_currency`.
bool isUsualName(std::string_view name, std::string_view amount, bool loosely) {
  const std::string letters = folded(name);
  const auto follows = [&](std::string_view prefix) {
    return anyOf(kWords, [&](std::string_view word) {
      const std::string start = joined({prefix, word});
      const auto ends = [&](std::string_view suffix) { return letters.substr(start.size()) == suffix; };
      return letters.starts_with(start) &&
             (anyOf(kSuffixes, ends) || (loosely && anyOf(kLooseSuffixes, ends)));
    });
  };
  return follows(folded(amount)) || anyOf(kPrefixes, follows) || (loosely && anyOf(kLoosePrefixes, follows));
}

}  // namespace

CurrencyColumn currencyIn(FieldIndex field, const std::vector<Condition>& conditions) {
  CurrencyColumn found{field};
  for (ConditionIndex index = 0; index < conditions.size(); ++index) {
    if (conditions[index].namesValues() && conditions[index].first == field) found.condition = index;
  }
  return found;
}

CurrencyColumn findCurrency(const std::vector<Field>& fields, FieldIndex amount,
                            const std::vector<Condition>& conditions) {
  std::vector<CurrencyColumn> ofConditions;
  for (ConditionIndex index = 0; index < conditions.size(); ++index) {
    if (conditions[index].namesValues()) ofConditions.push_back({conditions[index].first, index});
  }
  for (const Naming naming : {Naming::Exact, Naming::Usual, Naming::Loose}) {
    const auto isCurrency = [&](std::string_view name, FieldIndex field) {
      if (naming == Naming::Exact) return isExactName(name);
      // A `Valuta` of dates is a value date, and a `currency_id` may be a number.
      const FieldType type = fields[field].type;
      return (type == FieldType::String || type == FieldType::Integer) &&
             isUsualName(name, fields[amount].name, naming == Naming::Loose);
    };
    for (const CurrencyColumn& column : ofConditions) {
      if (isCurrency(conditions[column.condition].name, column.field)) return column;
    }
    for (FieldIndex field = 0; field < fields.size(); ++field) {
      if (!fields[field].hidden && isCurrency(fields[field].name, field))
        return currencyIn(field, conditions);
    }
  }
  return {};
}

}  // namespace ratebook
