#include <emscripten/bind.h>

#include <cstdint>

#include "wire/session.h"

namespace {

// One instance holds one book.
ratebook::Session& session() {
  static auto* const instance = new ratebook::Session();
  return *instance;
}

uint32_t addressOf(const void* pointer) {
  return static_cast<uint32_t>(reinterpret_cast<uintptr_t>(pointer));
}

uint32_t reserveRequest(uint32_t size) { return addressOf(session().reserveRequest(size)); }
uint32_t reserveSnapshot(uint32_t size) { return addressOf(session().reserveSnapshot(size)); }
uint32_t call(uint32_t size) { return addressOf(&session().call(size)); }

}  // namespace

EMSCRIPTEN_BINDINGS(ratebook) {
  emscripten::function("reserveRequest", &reserveRequest);
  emscripten::function("reserveSnapshot", &reserveSnapshot);
  emscripten::function("call", &call);
}
