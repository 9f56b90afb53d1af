#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "ratebook/builder.h"
#include "ratebook/shelf.h"
#include "wire/reply.h"

namespace ratebook::wire {

// What the requests of one session act on.
struct Workspace {
  OffsetAt offsetAt;
  Buffer snapshot;                         // For the next `open` or `join`.
  std::vector<std::optional<Book>> views;  // The book itself, then its pinned versions.
  std::vector<uint32_t> freeViews;
  std::map<std::string, Finder> finders;  // By table.
  OrderFacts orderFacts;                  // By id, from 1.
  std::optional<Builder> builder;
  std::optional<Cutter> cutter;
};

// One request: the view that it is for, and where its result goes. With no result, the reply is null.
struct Call {
  Workspace& workspace;
  uint32_t view;
  Reply& reply;
  Json& out;

  Book& book() const { return *workspace.views[view]; }
};

// Book and Calendar need an open view. The runtime asks for a calendar before it reads the user's arguments,
// so that a book without one says so first.
RATEBOOK_ENUM(Needs, Nothing, Builder, Book, Calendar);

struct Operation {
  std::string_view name;
  Needs needs;
  bool writes;  // Then it is for the book itself, and not for a pinned view.
  // Decodes the arguments, calls the library, and encodes the result.
  Status (*handler)(Reader& arguments, const Call& call);
};

// A request names its operation by its position here.
std::span<const Operation> operations();

// The error for bytes that are no request.
Status unreadable();

}  // namespace ratebook::wire
