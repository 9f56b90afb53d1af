#include "wire/batch_finder.h"

#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

// Further texts go in the JSON, whose size is bounded.
constexpr size_t kMostBlobBytes = size_t{16} << 20;
constexpr Code kCachedValues = 4096;

bool isAscii(std::string_view text) {
  char bits = 0;
  for (const char byte : text) bits |= byte;
  return (bits & 0x80) == 0;
}

// Writes the cells of the found rows. A column with few values sends each one once.
class CellWriter {
 public:
  CellWriter(const Table& table, FieldIndex field, size_t rows)
      : table_(table), field_(field), column_(table.column(field)) {
    const Dictionary& dictionary = column_.dictionary();
    if (dictionary.size() <= rows) pooled_.resize(dictionary.size(), kNoCode);
    const Field& described = column_.field();
    if (!pooled_.empty() || described.holdsRules()) return;
    asText_ = described.type == FieldType::String;
    asDecimal_ = described.type == FieldType::Decimal && table.decimals(field) == column_.base().decimals;
  }

  uint32_t write(Code code, Reply& reply, uint32_t& poolSize) {
    if (!pooled_.empty() && pooled_[code] != kNoCode) return pooled_[code];
    const size_t before = reply.blob.size();
    if (code != kNullCode && asText_) {
      TextScratch scratch;
      if (const std::string_view text = column_.dictionary().text(code, scratch);
          before < kMostBlobBytes && isAscii(text))
        reply.blob.append(text);
    } else if (code != kNullCode && asDecimal_ && column_.dictionary().inBase(code)) {
      writeDigits(reply.blob, column_.dictionary().base().units(code), column_.base().decimals);
    }
    if (reply.blob.size() > before) return static_cast<uint32_t>(reply.blob.size() - before) * 2 + 1;
    writeCell(reply.json, table_, field_, code);
    const uint32_t word = poolSize++ * 2;
    // A filter object is not shared, since the user may change the one in a result.
    if (!pooled_.empty() && reply.json.view().back() != '}') pooled_[code] = word;
    return word;
  }

 private:
  const Table& table_;
  FieldIndex field_;
  const Column& column_;
  std::vector<uint32_t> pooled_;
  bool asText_ = false;
  bool asDecimal_ = false;
};

void writeFound(const Table& table, const std::vector<Row>& rows, const std::vector<FieldIndex>& fields,
                Reply& reply, uint32_t poolSize) {
  const size_t start = reply.words.size();
  reply.words.resize(start + rows.size() * fields.size());
  uint32_t* words = reply.words.data() + start;
  std::vector<CellWriter> writers;
  writers.reserve(fields.size());
  // Codes are fetched in a pass of their own, so that the waits for memory overlap.
  for (size_t at = 0; at < fields.size(); ++at) {
    const Column& column = table.column(fields[at]);
    for (size_t row = 0; row < rows.size(); ++row) words[row * fields.size() + at] = column.code(rows[row]);
    // So are the values of a large dictionary.
    if (const SortedValues& values = column.dictionary().base(); values.size() > kCachedValues) {
      char touched = 0;
      for (size_t row = 0; row < rows.size(); ++row) {
        const Code code = words[row * fields.size() + at];
        if (code != kNullCode && code < values.size()) touched |= values.touch(code);
      }
      [[maybe_unused]] const volatile char kept = touched;
    }
    writers.emplace_back(table, fields[at], rows.size());
  }
  for (size_t row = 0; row < rows.size(); ++row) {
    for (CellWriter& writer : writers) {
      *words = writer.write(*words, reply, poolSize);
      ++words;
    }
  }
}

}  // namespace

[[gnu::cold]] void BatchFinder::learnFacts(Reader& in, const PriceTable& prices) {
  const uint32_t kept = in.index(facts_.size() + 1);
  facts_.erase(facts_.begin() + kept, facts_.end());
  for (uint32_t left = in.count(); left > 0; --left) {
    const ConditionIndex condition = in.index(prices.conditions().size());
    Fact fact = in.ok() ? readFact(in, prices, condition) : Fact();
    if (!in.ok()) break;
    facts_.push_back({condition, 0, {}, std::move(fact)});
  }
}

void BatchFinder::noteChanges(const PriceTable& prices) {
  const Table& table = prices.table();
  bases_.resize(prices.conditions().size());
  for (ConditionIndex index = 0; index < bases_.size(); ++index) {
    const Condition& condition = prices.conditions()[index];
    const auto codesOf = [&](FieldIndex field) {
      return field == kNoField ? 0 : table.column(field).dictionary().size();
    };
    const uint64_t codes = uint64_t{codesOf(condition.first)} + codesOf(condition.upper);
    Basis& basis = bases_[index];
    if (basis.overlay != table.overlay().serial() || basis.codes != codes)
      basis = {table.overlay().serial(), codes, basis.epoch + 1};
  }
}

Status BatchFinder::run(Reader& in, const PriceTable& prices, Reply& reply) {
  Lookup lookup(prices, in.flag());
  const std::vector<FieldIndex> fields = readFields(in, prices.table());
  learnFacts(in, prices);
  const auto conditions = static_cast<ConditionIndex>(prices.conditions().size());
  const uint32_t count = in.index(size_t{UINT16_MAX} + 1);
  const char* handles = in.bytes(uint64_t{count} * conditions * sizeof(uint32_t)).data();
  RB_TRY(finish(in));
  noteChanges(prices);

  uint32_t poolSize = 0;
  found_.clear();
  reply.json.beginArray();
  for (uint32_t request = 0; request < count; ++request) {
    for (ConditionIndex index = 0; index < conditions; ++index, handles += sizeof(uint32_t)) {
      const auto handle = load<uint32_t>(handles);
      if (handle == 0) {
        lookup.leaveOut(index);
        continue;
      }
      if (handle > facts_.size() || facts_[handle - 1].condition != index) {
        in.reject();
        return finish(in);
      }
      KnownFact& known = facts_[handle - 1];
      if (known.epoch != bases_[index].epoch)
        known.test = FactTest::of(prices.table(), prices.conditions()[index], known.fact);
      known.epoch = bases_[index].epoch;
      lookup.set(index, &known.test);
    }
    RB_TRY(lookup.run());
    if (lookup.outcome() == Outcome::None) {
      reply.words.push_back(kNone);
    } else if (lookup.outcome() == Outcome::Found && lookup.open() == 0) {
      reply.words.push_back(kFound);
      found_.push_back(lookup.candidates()[0]);
    } else {
      reply.words.push_back(kPooled + poolSize++);
      writeOutcome(reply.json.beginObject(), lookup, [&](Row row) {
        found_.push_back(row);
        reply.json.null();
      });
      reply.json.endObject();
    }
  }
  writeFound(prices.table(), found_, fields, reply, poolSize);
  reply.json.endArray();
  return {};
}

}  // namespace ratebook
