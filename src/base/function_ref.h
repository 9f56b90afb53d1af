#pragma once

namespace ratebook {

template <typename Signature>
class FunctionRef;

// A callback that is borrowed, where std::function would copy it and may allocate. The callable must outlive
// it.
template <typename Return, typename... Arguments>
class FunctionRef<Return(Arguments...)> {
 public:
  template <typename Callable>
  FunctionRef(const Callable& callable)
      : callable_(&callable), invoke_([](const void* target, Arguments... arguments) -> Return {
          return (*static_cast<const Callable*>(target))(arguments...);
        }) {}

  Return operator()(Arguments... arguments) const { return invoke_(callable_, arguments...); }

 private:
  const void* callable_;
  Return (*invoke_)(const void*, Arguments...);
};

}  // namespace ratebook
