#include "calendar/occupancy.h"

#include <algorithm>

#include "base/limits.h"
#include "base/sort.h"

namespace ratebook {

std::vector<Row> reservationsDuring(const Table& reservations, const Value& resource, Period period) {
  std::vector<Row> rows;
  const Code code = reservations.column(reservation::kResource).dictionary().find(resource);
  if (code == kNoCode) return rows;
  for (Span run = reservations.base().runs.runOf(code); run.size() > 0;) rows.push_back(run.begin++);
  reservations.overlay().runOf(code, reservations.rowEnd(), rows);
  const Column& starts = reservations.column(reservation::kFrom);
  const Column& ends = reservations.column(reservation::kTo);
  std::erase_if(rows, [&](Row row) {
    return !reservations.isLive(row) || !period.overlaps({starts.whole(row), ends.whole(row)});
  });
  return rows;
}

std::vector<Period> Occupancy::crowded(int64_t mostSeats, int64_t linger) const {
  // Seats taken and given back, by time. Their order at one instant is free, since no time passes.
  std::vector<Keyed> changes;
  for (const Hold& hold : holds) {
    changes.push_back({hold.period.from, hold.seats});
    changes.push_back({hold.period.to + linger, -hold.seats});
  }
  sortKeyed(changes);
  std::vector<Period> periods;
  int64_t held = 0;
  Instant previous = 0;
  for (const auto& [instant, seats] : changes) {
    if (held > mostSeats) appendMerged(periods, {previous, instant});
    held += seats;
    previous = instant;
  }
  return periods;
}

bool Occupancy::fits(const Ask& ask, int64_t gap) const {
  int64_t total = 0;
  for (const Hold& hold : holds) {
    if (!hold.period.widened(gap).overlaps(ask.period)) continue;
    if (hold.seats > spareFor(ask)) return false;
    total += hold.seats;
  }
  return total <= spareFor(ask) || inTheWay(ask, gap).empty();
}

std::vector<Row> Occupancy::inTheWay(const Ask& ask, int64_t gap) const {
  const Period wanted{ask.period.from, ask.period.to + gap};
  const std::vector<Period> full = crowded(spareFor(ask), gap);
  const auto count = static_cast<uint32_t>(full.size());
  std::vector<Row> rows;
  for (const Hold& hold : holds) {
    const Period shared{std::max(hold.period.from, wanted.from), std::min(hold.period.to + gap, wanted.to)};
    const uint32_t next = firstWhere(0, count, [&](uint32_t at) { return full[at].to > shared.from; });
    if (shared.from < shared.to && next < count && full[next].overlaps(shared)) rows.push_back(hold.row);
  }
  return rows;
}

void OccupancyLoader::load(const Table& resources, Row resource, const Table& reservations,
                           const CalendarRules& rules, Period period, Occupancy& out) const {
  out.capacity = rules.capacity(resources, resource);
  out.buffer = rules.bufferMs(resources, resource);
  out.holds.clear();
  const Code code = link_.codeOf(resources, resource, reservations, reservation::kResource);
  if (code == kNoCode) return;
  const Dictionary& names = reservations.column(reservation::kResource).dictionary();
  if (!memo_ || memo_->serial != reservations.base().serial) {
    memo_ = std::make_shared<Memo>(
        Memo{reservations.base().serial, std::vector<int64_t>(names.base().size()), {}});
  }

  const Column& starts = reservations.column(reservation::kFrom);
  const Column& ends = reservations.column(reservation::kTo);
  const Period near = period.widened(out.buffer);
  const auto consider = [&](Row row) {
    const Period held{starts.whole(row), ends.whole(row)};
    if (!held.overlaps(near) || held.from >= held.to || !reservations.isLive(row)) return;
    const bool whole = reservation::isBlock(reservations, row);
    const int64_t seats = whole ? out.capacity : reservations.column(reservation::kSeats).whole(row);
    out.holds.push_back({held, std::clamp<int64_t>(seats, 1, limits::kSeats), row});
  };

  if (names.inBase(code)) {
    const Span run = reservations.base().runs.runOf(code);
    int64_t& longest = memo_->longest[code];
    if (longest == 0) {
      for (Row row = run.begin; row < run.end; ++row)
        longest = std::max(longest, ends.whole(row) - starts.whole(row));
    }
    Row row = firstWhere(run.begin, run.end, [&](Row at) { return starts.whole(at) > near.from - longest; });
    for (; row < run.end && starts.whole(row) < near.to; ++row) consider(row);
  }
  if (reservations.rowEnd() == reservations.base().rows) return;
  memo_->scratch.clear();
  reservations.overlay().runOf(code, reservations.rowEnd(), memo_->scratch);
  for (const Row row : memo_->scratch) consider(row);
}

}  // namespace ratebook
