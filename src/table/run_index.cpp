#include "table/run_index.h"

#include <algorithm>
#include <cassert>

#include "base/shortcuts.h"
#include "base/sort.h"
#include "table/scan.h"

namespace ratebook {

namespace {

// Below this, scanning a run costs less than another level would.
constexpr uint32_t kLeastMeanRun = 16;
constexpr uint32_t kLongRun = 256;
constexpr size_t kFewSpans = 4;

// The end of the run that `rows` start with. Steps that double pass it, and bisecting then finds it.
Row endOfRun(const Packed& codes, Span rows) {
  const uint64_t code = codes[rows.begin];
  uint32_t step = 1;
  for (; step < rows.size() && codes[rows.begin + step] == code; step *= 2) rows.begin += step;
  return firstWhere(rows.begin + 1, std::min(rows.begin + step, rows.end),
                    [&](Row row) { return codes[row] != code; });
}

}  // namespace

// Gathers the blocks of many runs and tests them a column at a time, so that the waits for memory overlap.
class RunIndex::Scanner {
 public:
  // `predicates` are those of the columns below the tree.
  Scanner(SortPredicates predicates, std::vector<Row>& rows) : predicates_(predicates), rows_(rows) {}

  // `run` is sorted by the column of predicate `at`, so a long one is bisected before it is scanned.
  void narrow(Span run, size_t at = 0) {
    const Predicate* first = at < predicates_.size() ? predicates_[at] : nullptr;
    if (first == nullptr || !takeShortcut(run.size() > kLongRun && first->codes.spans().size() <= kFewSpans))
      return add(run);
    const Packed& codes = first->column->baseCodes();
    for (const Span& span : first->codes.spans()) {
      const Row begin = firstWhere(run.begin, run.end, [&](Row row) { return codes[row] >= span.begin; });
      run.begin = firstWhere(begin, run.end, [&](Row row) { return codes[row] >= span.end; });
      if (begin < run.begin) narrow({begin, run.begin}, span.size() == 1 ? at + 1 : predicates_.size());
    }
  }

  // Appends the gathered rows that pass.
  void flush() {
    Block* end = blocks_.data() + count_;
    count_ = 0;
    for (const Predicate* predicate : predicates_) {
      if (end == blocks_.data()) return;
      if (predicate == nullptr) continue;
      const Packed codes = predicate->column->baseCodes();
      Block* kept = blocks_.data();
      for (const Block* block = kept; block != end; ++block) {
        *kept = {block->first, testBlock(codes, block->first, block->passing, predicate->codes)};
        kept += kept->passing != 0 ? 1 : 0;
      }
      end = kept;
    }
    for (Block* block = blocks_.data(); block != end; ++block) {
      for (; block->passing != 0; block->passing &= block->passing - 1)
        rows_.push_back(block->first + static_cast<Row>(std::countr_zero(block->passing)));
    }
  }

 private:
  struct Block {
    Row first;
    uint32_t passing;  // A bit for each of 16 rows.
  };

  void add(Span run) {
    for (Row first = run.begin & ~Row{1}; first < run.end; first += kBlockRows) {
      const uint32_t fromBegin = first < run.begin ? 0xfffe : 0xffff;
      blocks_[count_++] = {first, fromBegin & ((1U << std::min(run.end - first, kBlockRows)) - 1)};
      if (count_ == blocks_.size()) flush();
    }
  }

  SortPredicates predicates_;
  std::vector<Row>& rows_;
  std::array<Block, 256> blocks_;
  size_t count_ = 0;
};

RunIndex::RunIndex(const std::vector<BaseColumn>& columns, const std::vector<FieldIndex>& sortFields)
    : rows_(columns[0].rows) {
  std::vector<Level::Node> root = {{kNoCode, 0}, {kNoCode, rows_}};
  for (const FieldIndex field : sortFields) {
    std::vector<Level::Node>& parents = levels_.empty() ? root : levels_.back().nodes;
    const Packed codes = columns[field].codes;
    const size_t tooMany = levels_.empty() ? SIZE_MAX : rows_ / kLeastMeanRun;
    std::vector<Level::Node> nodes;
    nodes.reserve(columns[field].values.size() + 1);
    for (size_t parent = 1; parent < parents.size(); ++parent) {
      for (Span left{parents[parent - 1].start, parents[parent].start};
           left.size() > 0 && nodes.size() < tooMany; left.begin = endOfRun(codes, left))
        nodes.push_back({static_cast<Code>(codes[left.begin]), left.begin});
    }
    const auto size = static_cast<uint32_t>(nodes.size());
    if (size >= tooMany) break;
    nodes.push_back({kNoCode, rows_});
    uint32_t child = 0;
    for (Level::Node& parent : parents) {
      while (nodes[child].start < parent.start) ++child;
      parent.start = child;
    }
    levels_.push_back({std::move(nodes), size});
  }
}

void RunIndex::write(Buffer& out) const {
  out.u32(static_cast<uint32_t>(depth()));
  for (const Level& level : levels_) {
    out.u32(level.size);
    for (const auto [code, start] : level.nodes) {
      out.u32(code);
      out.u32(start);
    }
  }
}

// The first node whose code is not below `wanted`. Siblings often hold every code, so that place is tried
// first.
inline uint32_t RunIndex::Level::seek(Span among, Code wanted) const {
  const Code lowest = code(among.begin);
  if (wanted <= lowest) return among.begin;
  if (wanted - lowest < among.size() && code(among.begin + (wanted - lowest)) == wanted)
    return among.begin + (wanted - lowest);
  return firstWhere(among.begin, among.end, [&](uint32_t node) { return code(node) >= wanted; });
}

Span RunIndex::runOf(Code code) const {
  assert(depth() > 0);
  const Level& top = levels_[0];
  const uint32_t node = top.seek({0, top.size}, code);
  if (node == top.size || top.code(node) != code) return {};
  Span run{node, node + 1};
  for (const Level& level : levels_) run = {level.start(run.begin), level.start(run.end)};
  return run;
}

float RunIndex::cost(SortPredicates predicates) const {
  float runs = 1;
  float parents = 1;
  for (size_t at = 0; at < depth(); ++at) {
    const auto nodes = static_cast<float>(levels_[at].size);
    runs *=
        predicates[at] == nullptr ? nodes / parents : std::max(1.0F, predicates[at]->share * nodes / parents);
    parents = std::max(nodes, 1.0F);
  }
  // The rows at the bottom are scanned a few blocks in the time that one run takes.
  return runs * (1 + static_cast<float>(rows_) / parents / (4 * kBlockRows));
}

void RunIndex::match(SortPredicates predicates, std::vector<Row>& rows) const {
  Scanner scanner(predicates.subspan(depth()), rows);
  descend(0, {0, levels_.empty() ? rows_ : levels_[0].size}, predicates, scanner);
  scanner.flush();
}

void RunIndex::descend(size_t at, Span nodes, SortPredicates predicates, Scanner& scanner) const {
  // While each predicate leaves one run, there is nothing to come back to.
  for (; at < depth() && predicates[at] != nullptr && predicates[at]->onlyBaseCode != kNoCode; ++at) {
    const Level& level = levels_[at];
    const uint32_t node = level.seek(nodes, predicates[at]->onlyBaseCode);
    if (node == nodes.end || level.code(node) != predicates[at]->onlyBaseCode) return;
    nodes = level.children(node);
  }
  if (at == depth()) return scanner.narrow(nodes);

  const Level& level = levels_[at];
  const Predicate* predicate = predicates[at];
  if (predicate == nullptr || nodes.size() <= predicate->codes.spans().size() * kFewSpans) {
    for (uint32_t node = nodes.begin; node < nodes.end; ++node) {
      if (predicate == nullptr || predicate->codes.has(level.code(node)))
        descend(at + 1, level.children(node), predicates, scanner);
    }
    return;
  }
  for (const Span& span : predicate->codes.spans()) {
    if (nodes.size() == 0) return;
    nodes.begin = level.seek(nodes, span.begin);
    for (; nodes.begin < nodes.end && level.code(nodes.begin) < span.end; ++nodes.begin) {
      descend(at + 1, level.children(nodes.begin), predicates, scanner);
    }
  }
}

}  // namespace ratebook
