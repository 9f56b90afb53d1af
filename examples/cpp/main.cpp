// Prices a room and books it. It takes the path of a snapshot, which docs/cpp.md shows how to make.
#include <ratebook/book.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <sstream>

using namespace ratebook;
using namespace std::chrono;

namespace {

template <typename T>
T orExit(Result<T> result) {
  if (result.ok()) return *std::move(result);
  std::cerr << nameOf(result.error().code) << ": " << result.error().message << '\n';
  std::exit(1);
}

Instant midnight(year_month_day date) { return milliseconds(sys_days(date).time_since_epoch()).count(); }

}  // namespace

int main(int count, char** arguments) {
  std::ostringstream bytes;
  if (count > 1) bytes << std::ifstream(arguments[1], std::ios::binary).rdbuf();
  Book book = orExit(Book::open(bytes.str()));

  const Purchase facts = {{"room", {Value::ofText("garden")}}, {"board", {Value::ofText("breakfast")}}};
  const Match match = orExit(book.find(kPrices, facts));
  if (match.price) std::cout << "One night: " << match.price->cell("amount")->decimal().text() << '\n';
  std::cout << "Three nights: " << orExit(book.quote(kPrices, {{facts, {3}}})).total.text() << '\n';

  const Ask nights{{midnight(2027y / July / 2), midnight(2027y / July / 5)}};
  orExit(book.reserve({"guest-1", "garden", nights, {}}));
  const Result<Reservation> second = book.reserve({"guest-2", "garden", nights, {}});
  if (!second.ok()) std::cout << "A second guest: " << nameOf(second.error().code) << '\n';

  const Book saved = orExit(Book::open(orExit(book.save())));
  Query query;
  query.free = nights;
  PageRequest page;
  page.first = 10;
  for (const Record& room : orExit(saved.search(kResources, query, page)).items)
    std::cout << "Still free: " << room.id() << '\n';
}
