#include "wire/encode_batch.h"

#include "wire/encode_prices.h"

namespace ratebook::wire {

namespace {

// Further texts go in the JSON, whose size is bounded.
constexpr size_t kMostBlobBytes = size_t{16} << 20;
constexpr uint32_t kNotPooled = UINT32_MAX;

bool isAscii(std::string_view text) {
  char bits = 0;
  for (const char byte : text) bits |= byte;
  return (bits & 0x80) == 0;
}

// Writes one field of the found rows. A field with few values sends each one once.
class FieldWriter {
 public:
  FieldWriter(const Schema& prices, FieldIndex field, const std::vector<const Record*>& rows)
      : cells_(Record::cells(rows, field)) {
    const uint32_t values = prices.valueCount(field);
    const Field& described = prices.field(field);
    // 10% and 10.00 have one code.
    for (size_t at = 0; described.type == FieldType::Decimal && at < cells_.size(); ++at) {
      if (cells_[at].isPercent()) return;
    }
    if (values < rows.size()) pooled_.resize(values + 1, kNotPooled);
    if (!pooled_.empty() || described.form != CellForm::Single) return;
    asText_ = described.type == FieldType::String;
    asDecimal_ = described.type == FieldType::Decimal;
  }

  uint32_t write(size_t row, Reply& reply, uint32_t& poolSize) {
    const Cell& cell = cells_[row];
    if (!pooled_.empty() && pooled_[cell.code()] != kNotPooled) return pooled_[cell.code()];
    const size_t before = reply.blob.size();
    if (!cell.isNull() && asText_) {
      TextScratch scratch;
      if (const std::string_view text = cell.text(scratch); before < kMostBlobBytes && isAscii(text))
        reply.blob.append(text);
    } else if (!cell.isNull() && asDecimal_) {
      writeDecimal(reply.blob, cell.decimal());
    }
    if (reply.blob.size() > before) return static_cast<uint32_t>(reply.blob.size() - before) * 2 + 1;
    writeCell(reply.json, cell);
    const uint32_t word = poolSize++ * 2;
    // A filter object is not shared, since the user may change the one in a result.
    const char last = reply.json.view().back();
    if (!pooled_.empty() && last != '}' && last != ']') pooled_[cell.code()] = word;
    return word;
  }

 private:
  std::vector<Cell> cells_;
  std::vector<uint32_t> pooled_;  // By code.
  bool asText_ = false;
  bool asDecimal_ = false;
};

}  // namespace

void ValueWriter::number(size_t count) { reply_.words.push_back(static_cast<uint32_t>(count)); }

void ValueWriter::text(std::string_view text) {
  if (reply_.blob.size() < kMostBlobBytes && isAscii(text)) {
    reply_.blob.append(text);
    return number(text.size() * 2 + 1);
  }
  reply_.json.string(text);
  number(size_t{poolSize++} * 2);
}

void ValueWriter::decimal(const Decimal& value) {
  const size_t before = reply_.blob.size();
  writeDecimal(reply_.blob, value);
  number((reply_.blob.size() - before) * 2 + 1);
}

void ValueWriter::rows(const Schema& table, const std::vector<const Record*>& records, const Fields& fields) {
  std::vector<FieldWriter> writers;
  writers.reserve(fields.size());
  for (const FieldIndex field : fields) writers.emplace_back(table, field, records);
  size_t word = reply_.words.size();
  reply_.words.resize(word + records.size() * fields.size());
  for (size_t row = 0; row < records.size(); ++row) {
    for (FieldWriter& writer : writers) reply_.words[word++] = writer.write(row, reply_, poolSize);
  }
}

void writeBatch(Reply& reply, const Schema& prices, const std::vector<Match>& matches, const Fields& fields) {
  ValueWriter out(reply);
  std::vector<const Record*> rows;
  rows.reserve(matches.size());
  for (const Match& match : matches) {
    if (match.outcome == Outcome::None) {
      reply.words.push_back(static_cast<uint32_t>(BatchWord::None));
    } else if (match.outcome == Outcome::Found && match.open == 0) {
      reply.words.push_back(static_cast<uint32_t>(BatchWord::Found));
      rows.push_back(&*match.price);
    } else {
      reply.words.push_back(static_cast<uint32_t>(BatchWord::Pooled) + out.poolSize++);
      writeMatch(reply.json.beginObject(), prices, match, [&](const Record& row) {
        rows.push_back(&row);
        reply.json.null();
      });
      reply.json.endObject();
    }
  }
  out.rows(prices, rows, fields);
  out.finish();
}

}  // namespace ratebook::wire
