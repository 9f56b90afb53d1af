#include "table/table_draft.h"

#include <algorithm>
#include <cassert>

#include "base/json.h"
#include "base/sort.h"
#include "table/stored/table_reader.h"
#include "table/stored/table_writer.h"

namespace ratebook {

namespace {

constexpr size_t kListedDuplicates = 20;
constexpr size_t kChunkBytes = 7;
constexpr uint64_t kMostKeysInPass = 1 << 16;

// Seven bytes from `offset`, then how many are left (8 for more), so that keys order as the texts do.
int64_t chunkKey(std::string_view text, size_t offset) {
  uint64_t key = 0;
  for (size_t at = offset; at < offset + kChunkBytes; ++at)
    key = key << 8 | (at < text.size() ? static_cast<uint8_t>(text[at]) : 0);
  return static_cast<int64_t>((key << 8 | std::min(text.size() - offset, kChunkBytes + 1)) ^ uint64_t{1}
                                                                                                 << 63);
}

std::vector<DuplicateId> findDuplicates(const std::vector<Code>& ids, Code codeCount) {
  std::vector<DuplicateId> duplicates;
  std::vector<Row> firstRow(codeCount, kNoRow);
  for (Row row = 0; row < ids.size() && duplicates.size() < kListedDuplicates; ++row) {
    Row& first = firstRow[ids[row]];
    if (first != kNoRow) duplicates.emplace_back(first, row);
    first = std::min(first, row);
  }
  return duplicates;
}

// Stable, from the last sort column to the first. A pass visits rows at random, so narrow columns share one.
void sortRows(const TableDraft& draft, const std::vector<Code>& codeCounts, std::vector<Row>& order) {
  for (size_t left = draft.sortFields.size(); left > 0;) {
    std::vector<Code> keys(draft.rows);
    Code keyCount = 1;
    do {
      const FieldIndex field = draft.sortFields[--left];
      const Code* codes = draft.columns[field].cells.data();
      for (Code& key : keys) key += *codes++ * keyCount;
      keyCount *= codeCounts[field];
    } while (left > 0 && uint64_t{keyCount} * codeCounts[draft.sortFields[left - 1]] <= kMostKeysInPass);
    sortByCode(order, keyCount, [&](Row row) { return keys[row]; });
  }
}

}  // namespace

ColumnDraft::ColumnDraft(Field described, uint8_t leastDecimals)
    : field(std::move(described)), decimals_(leastDecimals), numbers_(1), textEnds_(1) {}

uint32_t ColumnDraft::add(const Value& value) {
  assert(value.suits(field.storesText() ? FieldType::String : field.type));
  if (value.isNull()) return 0;
  if (field.type == FieldType::Decimal) decimals_ = std::max(decimals_, value.decimals);
  if (field.storesText()) return addText(value.text);
  numbers_.push_back(value.number);
  return static_cast<uint32_t>(numbers_.size() - 1);
}

uint32_t ColumnDraft::addText(std::string_view text) {
  assert(!text.empty());
  texts_.append(text);
  textEnds_.push_back(static_cast<uint32_t>(texts_.size()));
  return static_cast<uint32_t>(textEnds_.size() - 1);
}

std::string_view ColumnDraft::textAt(uint32_t index) const {
  return {texts_.view().data() + textEnds_[index - 1], textEnds_[index] - textEnds_[index - 1]};
}

// Sorts by a few bytes at a time, so that most comparisons are of integers that lie side by side.
std::vector<uint32_t> ColumnDraft::sortedTexts(const std::vector<uint32_t>& used) const {
  struct Task {
    Span span;
    size_t offset;
  };
  std::vector<Keyed> entries(used.size());
  const auto indexAt = [&](size_t at) { return static_cast<uint32_t>(entries[at].item); };
  std::vector<Task> tasks;
  const auto sortAndSplit = [&](Span span, size_t nextOffset) {
    sortKeyed({entries.data() + span.begin, span.size()});
    for (uint32_t begin = span.begin, end = begin; begin < span.end; begin = end) {
      while (end < span.end && entries[end].key == entries[begin].key) ++end;
      const bool goesOn = nextOffset == 0 || static_cast<uint8_t>(entries[begin].key) > kChunkBytes;
      if (end - begin > 1 && goesOn) tasks.push_back({{begin, end}, nextOffset});
    }
  };
  const bool asIds = field.collation == Collation::Ids && !field.holdsRules();
  for (size_t i = 0; i < used.size(); ++i) {
    const std::string_view text = textAt(used[i]);
    entries[i] = {asIds && allDigits(text) ? static_cast<int64_t>(text.size()) : INT64_MAX, used[i]};
  }
  sortAndSplit({0, static_cast<uint32_t>(entries.size())}, 0);
  while (!tasks.empty()) {
    const Task task = tasks.back();
    tasks.pop_back();
    for (uint32_t i = task.span.begin; i < task.span.end; ++i)
      entries[i].key = chunkKey(textAt(indexAt(i)), task.offset);
    sortAndSplit(task.span, task.offset + kChunkBytes);
  }
  std::vector<uint32_t> sorted(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) sorted[i] = indexAt(i);
  return sorted;
}

Result<Code> ColumnDraft::encode(Buffer& out) {
  std::vector<Code> codeOf(std::max(numbers_.size(), textEnds_.size()));
  for (const uint32_t index : cells) codeOf[index] = index;
  std::vector<uint32_t> used;
  for (const uint32_t index : codeOf) {
    if (index != 0) used.push_back(index);
  }
  storeField(out, field);
  out.u8(decimals_);
  std::vector<std::string_view> texts;
  std::vector<int64_t> units;
  if (field.storesText()) {
    texts.reserve(used.size());
    for (const uint32_t index : sortedTexts(used)) {
      if (texts.empty() || texts.back() != textAt(index)) texts.push_back(textAt(index));
      codeOf[index] = static_cast<Code>(texts.size());
    }
    SortedValues::writeTexts(
        static_cast<uint32_t>(texts.size()), [&](uint32_t at) { return texts[at]; },
        field.holdsRules() ? Collation::CodePoint : field.collation, out);
  } else {
    std::vector<Keyed> entries;
    for (const uint32_t index : used) {
      const Int128 scaled = numbers_[index] / unitOf(decimals_);
      if (!fitsInt64(scaled)) {
        return fail(ErrorCode::InvalidInput,
                    {"A value of ", shown(field.name), " is too large to be held with ", digitsOf(decimals_),
                     " decimals. Use fewer decimals."});
      }
      entries.push_back({static_cast<int64_t>(scaled), index});
    }
    sortKeyed(entries);
    for (const auto& [value, index] : entries) {
      if (units.empty() || units.back() != value) units.push_back(value);
      codeOf[static_cast<size_t>(index)] = static_cast<Code>(units.size());
    }
    SortedValues::writeNumbers(
        static_cast<uint32_t>(units.size()), [&](uint32_t at) { return units[at]; }, out);
  }
  for (uint32_t& cell : cells) cell = codeOf[cell];
  const auto codeCount = static_cast<Code>(texts.size() + units.size() + 1);
  texts_ = {};
  std::vector<Number>().swap(numbers_);
  std::vector<uint32_t>().swap(textEnds_);
  return codeCount;
}

Result<std::shared_ptr<const BaseTable>> buildTable(TableDraft draft, std::vector<DuplicateId>* duplicates) {
  std::vector<Buffer> heads(draft.columns.size());
  std::vector<Code> codeCounts;
  for (size_t field = 0; field < heads.size(); ++field) {
    RB_LET(codeCount, draft.columns[field].encode(heads[field]));
    codeCounts.push_back(codeCount);
  }
  const std::vector<Code>& ids = draft.columns[draft.idField].cells;
  if (codeCounts[draft.idField] != draft.rows + 1) {
    if (duplicates != nullptr) *duplicates = findDuplicates(ids, codeCounts[draft.idField]);
    return fail(ErrorCode::InvalidInput, {"Every row needs an id of its own."});
  }

  std::vector<Row> order(draft.rows);
  for (Row row = 0; row < draft.rows; ++row) order[ids[row] - 1] = row;
  sortRows(draft, codeCounts, order);

  Buffer out;
  writeTableHead(draft.rows, heads.size(), draft.idField, draft.sortFields, out);
  std::vector<Code> reordered(draft.rows);
  for (FieldIndex field = 0; field < heads.size(); ++field) {
    const std::vector<Code> codes = std::move(draft.columns[field].cells);
    for (Row row = 0; row < draft.rows; ++row) reordered[row] = codes[order[row]];
    out.u32(field);
    out.append(heads[field].view());
    heads[field] = {};
    out.u32(kNoField);  // No key.
    Packed::write(
        draft.rows, [&](Row row) { return reordered[row]; }, out);
  }
  out.shrinkToFit();
  auto owner = std::make_shared<const Buffer>(std::move(out));
  return TableReader(owner).read(owner->view());
}

}  // namespace ratebook
