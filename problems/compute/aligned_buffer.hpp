#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

namespace elastica {

/// Before the first touch. With small pages, their faults are a fifth of a run on a large image.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Numbers that begin on a cache line, so that vector loads do not straddle two. Throws
/// std::bad_alloc, where Highway's allocator would return null.
template <class T>
class AlignedBuffer {
 public:
  AlignedBuffer() = default;
  /// All zero.
  explicit AlignedBuffer(std::size_t size)
      : size_(size), memory_(::operator new(size * sizeof(T) + line)) {
    prefer_huge_pages(data(), size * sizeof(T));
    std::fill_n(data(), size, T{});
  }

  T* data() const {
    const std::size_t to_line = -reinterpret_cast<std::uintptr_t>(memory_.get()) % line;
    return reinterpret_cast<T*>(static_cast<std::byte*>(memory_.get()) + to_line);
  }
  std::size_t size() const { return memory_ ? size_ : 0; }

 private:
  // Not the aligned `new`: glibc does not reuse a freed aligned block for another of its size.
  static constexpr std::size_t line = 64;
  struct Free {
    void operator()(void* memory) const { ::operator delete(memory); }
  };

  std::size_t size_ = 0;
  std::unique_ptr<void, Free> memory_;
};

/// At least `size` numbers that belong to the calling thread, and hold whatever its last user left.
/// Each `Use` has a buffer of its own, for code that holds one while it calls other code.
template <class T, class Use = void>
T* thread_scratch(std::size_t size) {
  thread_local AlignedBuffer<T> buffer;
  if (buffer.size() < size) buffer = AlignedBuffer<T>(size);
  return buffer.data();
}

}  // namespace elastica
