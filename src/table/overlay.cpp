#include "table/overlay.h"

#include <algorithm>
#include <cassert>

#include "base/sort.h"

namespace ratebook {

namespace {
constexpr uint32_t kIdsInPage = 256;
}

Overlay::Overlay(std::shared_ptr<const BaseTable> base)
    : base_(std::move(base)), serial_(nextSerial()), nodes_(1) {
  columns_.reserve(base_->columns.size());
  for (const BaseColumn& column : base_->columns) columns_.emplace_back(column);
}

Row Overlay::append(const std::vector<Value>& cells) {
  assert(cells.size() == columns_.size());
  const Row row = rows();
  for (size_t field = 0; field < columns_.size(); ++field) columns_[field].append(cells[field]);
  const Code id = columns_[base_->idField].code(row);
  if (id / kIdsInPage >= latestWithId_.size()) latestWithId_.resize(id / kIdsInPage + 1);
  std::vector<Row>& page = latestWithId_[id / kIdsInPage];
  page.resize(kIdsInPage, kNoRow);
  earlierWithId_.push_back(std::exchange(page[id % kIdsInPage], row));
  file(row);
  return row;
}

Row Overlay::latestWithId(Code id) const {
  const bool hasPage = id / kIdsInPage < latestWithId_.size() && !latestWithId_[id / kIdsInPage].empty();
  return hasPage ? latestWithId_[id / kIdsInPage][id % kIdsInPage] : kNoRow;
}

uint32_t Overlay::seek(const Node& node, Code code) {
  return firstWhere(0, static_cast<uint32_t>(node.size()),
                    [&](uint32_t at) { return node[at].code >= code; });
}

void Overlay::file(Row row) {
  const size_t depth = base_->runs.depth();
  uint32_t node = 0;
  for (size_t level = 0; level < depth; ++level) {
    const bool bottom = level + 1 == depth;
    const Code code = columns_[base_->sortFields[level]].code(row);
    const uint32_t at = seek(nodes_[node], code);
    if (at == nodes_[node].size() || nodes_[node][at].code != code) {
      nodes_[node].insert(nodes_[node].begin() + at,
                          {code, bottom ? kNoRow : static_cast<uint32_t>(nodes_.size())});
      if (!bottom) nodes_.emplace_back();
    }
    if (bottom) earlierInRun_.push_back(std::exchange(nodes_[node][at].target, row));
    node = nodes_[node][at].target;
  }
  if (depth == 0) earlierInRun_.push_back(row == base_->rows ? kNoRow : row - 1);
}

void Overlay::match(SortPredicates predicates, Row end, std::vector<Row>& rows) const {
  if (end > base_->rows) descend(0, base_->runs.depth() == 0 ? end - 1 : 0, predicates, end, rows);
}

void Overlay::runOf(Code code, Row end, std::vector<Row>& rows) const {
  const uint32_t at = seek(nodes_[0], code);
  if (at < nodes_[0].size() && nodes_[0][at].code == code) descend(1, nodes_[0][at].target, {}, end, rows);
}

void Overlay::descend(size_t level, uint32_t target, SortPredicates predicates, Row end,
                      std::vector<Row>& rows) const {
  if (level == base_->runs.depth()) {
    const SortPredicates rest = predicates.subspan(std::min(level, predicates.size()));
    for (Row row = target; row != kNoRow; row = earlierInRun_[row - base_->rows]) {
      const auto passes = [&](const Predicate* predicate) {
        return predicate == nullptr || predicate->passes(row);
      };
      if (row < end && std::all_of(rest.begin(), rest.end(), passes)) rows.push_back(row);
    }
    return;
  }
  const Node& node = nodes_[target];
  const Predicate* predicate = predicates.empty() ? nullptr : predicates[level];
  if (predicate == nullptr || node.size() <= predicate->codes.spans().size() * 4) {
    for (const Child& child : node) {
      if (predicate == nullptr || predicate->codes.has(child.code))
        descend(level + 1, child.target, predicates, end, rows);
    }
    return;
  }
  for (const Span& span : predicate->codes.spans()) {
    for (uint32_t at = seek(node, span.begin); at < node.size() && node[at].code < span.end; ++at) {
      descend(level + 1, node[at].target, predicates, end, rows);
    }
  }
}

}  // namespace ratebook
