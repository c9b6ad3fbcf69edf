#include "problems/compute/aligned_buffer.hpp"

#include <sys/mman.h>

#include <memory>

namespace elastica {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, memory, bytes) == nullptr) return;
  madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);  // A refusal costs only time.
#endif
}

}  // namespace elastica
