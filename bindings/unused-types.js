// An Emscripten library. Embind registers converters for every built-in type, and only integers cross here.
// Replacing the rest with nothing keeps their code out of the download.
for (const type of ['std_string', 'std_wstring', 'emval', 'memory_view', 'float', 'bigint', 'bool']) {
  const name = `_embind_register_${type}`;
  // biome-ignore lint/complexity/useArrowFunction: Emscripten 3.1 drops an arrow function
  mergeInto(LibraryManager.library, { [name]: function () {}, [`${name}__deps`]: [] });
}
