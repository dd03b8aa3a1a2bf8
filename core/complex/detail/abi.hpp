// Whether handles are checked, and the namespace that keeps the two layouts apart.
#pragma once

/// When 1, a complex checks each handle that it is given, and throws std::logic_error for a null
/// or stale one. The default is 1 unless NDEBUG is defined.
#ifndef TOMOMESH_CHECK_HANDLES
#ifdef NDEBUG
#define TOMOMESH_CHECK_HANDLES 0
#else
#define TOMOMESH_CHECK_HANDLES 1
#endif
#endif

// A checked handle is larger, so the linker must never merge code for one kind with code for the
// other. The tag also marks functions that only return a type of the complex.
#if TOMOMESH_CHECK_HANDLES
#define TOMOMESH_COMPLEX_ABI checked_handles
namespace tomomesh {
inline namespace [[gnu::abi_tag("checked_handles")]] checked_handles {}
}  // namespace tomomesh
#else
#define TOMOMESH_COMPLEX_ABI plain_handles
#endif
