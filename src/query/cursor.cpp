#include "query/cursor.h"

#include "base/checksum.h"

namespace ratebook {

namespace {

constexpr uint8_t kCursorFormat = 1;
constexpr size_t kCheckBytes = sizeof(uint32_t);
constexpr std::string_view kBase64Url = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

void encodeBase64(std::string_view bytes, Buffer& out) {
  uint32_t pending = 0;
  int bits = 0;
  for (const char byte : bytes) {
    pending = pending << 8 | static_cast<uint8_t>(byte);
    for (bits += 8; bits >= 6; bits -= 6) out.append(kBase64Url[(pending >> (bits - 6)) & 63]);
  }
  if (bits > 0) out.append(kBase64Url[(pending << (6 - bits)) & 63]);
}

// Accepts only what encodeBase64 writes, so that every changed character is noticed.
bool decodeBase64(std::string_view text, Buffer& out) {
  uint32_t pending = 0;
  int bits = 0;
  for (const char character : text) {
    const size_t digit = kBase64Url.find(character);
    if (digit == std::string_view::npos) return false;
    pending = pending << 6 | static_cast<uint32_t>(digit);
    if ((bits += 6) >= 8) out.append(static_cast<char>(pending >> (bits -= 8)));
  }
  return bits < 6 && (pending & ((1U << bits) - 1)) == 0;
}

Status malformed() {
  return fail(ErrorCode::InvalidCursor,
              {"The cursor is malformed. Pass one from an earlier page unchanged, or none to start over."});
}

}  // namespace

CursorCodec::CursorCodec(std::string_view tableName) : orderHash_(checksum(tableName)) {}

void CursorCodec::addKey(const Field& field, bool descending) {
  // A later snapshot may find decimals in a column that held integers; the order is the same.
  const FieldType kind = field.type == FieldType::Integer ? FieldType::Decimal : field.type;
  orderHash_ = checksum(field.name, orderHash_ + static_cast<uint64_t>(kind) * 2 + (descending ? 1 : 0));
  types_.push_back(field.type);
}

void CursorCodec::write(const Position& position, Buffer& out) const {
  Buffer bytes;
  bytes.u8(kCursorFormat);
  bytes.u32(static_cast<uint32_t>(orderHash_));
  for (const Value& value : position) storeValue(bytes, value);
  bytes.u32(static_cast<uint32_t>(checksum(bytes.view())));
  encodeBase64(bytes.view(), out);
}

Result<Position> CursorCodec::read(std::string_view cursor) const {
  Buffer bytes;
  if (!decodeBase64(cursor, bytes) || bytes.size() <= kCheckBytes) return malformed();
  const std::string_view body = bytes.view().substr(0, bytes.size() - kCheckBytes);
  if (load<uint32_t>(body.data() + body.size()) != static_cast<uint32_t>(checksum(body))) return malformed();
  Reader in(body);
  if (in.u8() != kCursorFormat)
    return fail(ErrorCode::InvalidCursor,
                {"The cursor comes from a newer version of Ratebook. Start over without it."});
  if (in.u32() != static_cast<uint32_t>(orderHash_)) {
    return fail(
        ErrorCode::InvalidCursor,
        {"The cursor was made for another table or order. Pass the same orderBy, or start over without it."});
  }
  Position position;
  for (const FieldType type : types_) {
    position.push_back(loadValue(in));
    in.expect(position.back().suits(type));
  }
  if (!in.finished()) return malformed();
  return position;
}

}  // namespace ratebook
