#include <emscripten.h>
#include <emscripten/bind.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#include "wire/session.h"

// Only JavaScript has the time zones. web/runtime/load/wasm.ts provides this.
// clang-format off
EM_JS(int32_t, askOffset, (double instant), { return Module["offsetAt"](instant); });
// clang-format on

namespace {

// A trap looks the same to JavaScript whatever its cause, so this notes the one that the user can mend.
uint32_t failedAllocations = 0;

void giveUp() {
  ++failedAllocations;
  std::abort();
}

// One instance holds one book.
ratebook::wire::Session& session() {
  static auto* const instance = [] {
    std::set_new_handler(giveUp);
    return new ratebook::wire::Session(
        [](ratebook::Instant instant) { return askOffset(static_cast<double>(instant)); });
  }();
  return *instance;
}

uint32_t addressOf(const void* pointer) {
  return static_cast<uint32_t>(reinterpret_cast<uintptr_t>(pointer));
}

uint32_t reserveRequest(uint32_t size) { return addressOf(session().reserveRequest(size)); }
uint32_t reserveSnapshot(uint32_t size) { return addressOf(session().reserveSnapshot(size)); }
uint32_t call(uint32_t size) { return addressOf(&session().call(size)); }
bool ranOutOfMemory() { return failedAllocations == 1; }

}  // namespace

EMSCRIPTEN_BINDINGS(ratebook) {
  emscripten::function("reserveRequest", &reserveRequest);
  emscripten::function("reserveSnapshot", &reserveSnapshot);
  emscripten::function("call", &call);
  emscripten::function("ranOutOfMemory", &ranOutOfMemory);
}
