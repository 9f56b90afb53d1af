// Opening, saving and describing a book.
#include "ratebook/book.h"

#include "library/arguments.h"

namespace ratebook {

Bytes::Bytes(std::string bytes) {
  auto owned = std::make_shared<const std::string>(std::move(bytes));
  view_ = *owned;
  owner_ = std::move(owned);
}

Result<Book> Book::open(const Bytes& snapshot, OffsetAt offsetAt, size_t memoryLimit) {
  RB_LET(contents, Contents::open(snapshot, memoryLimit));
  contents.offsetAt = std::move(offsetAt);
  return Book(std::make_shared<Contents>(std::move(contents)));
}

Result<Bytes> Book::save() const {
  for (const NamedTable& table : contents_->tables) RB_TRY(Held(*contents_, table).all());
  return contents_->save();
}

std::string Book::version() const { return contents_->version; }

uint32_t Book::formatVersion() const { return contents_->format; }

std::string Book::timeZone() const { return contents_->timeZone; }

std::vector<Schema> Book::tables() const {
  std::vector<Schema> schemas;
  schemas.reserve(contents_->tables.size());
  for (const NamedTable& table : contents_->tables)
    schemas.emplace_back(std::shared_ptr<const NamedTable>(contents_, &table));
  return schemas;
}

Result<Schema> Book::schema(std::string_view table) const {
  RB_LET(named, tableNamed(*contents_, table));
  return Schema({contents_, named});
}

Status Book::write(const std::function<Status(Contents&)>& change) {
  Contents& contents = unshared(contents_);
  contents.checkout.reset();
  Status status = change(contents);
  // A change that failed may have left rows behind that no version sees.
  contents.tidy();
  return status;
}

}  // namespace ratebook
