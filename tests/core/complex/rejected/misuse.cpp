// Mistakes that must not compile. With no MISUSE_ macro, it is the same code done right.
#include "tomomesh/complex/collapse.hpp"

namespace tomomesh::test {

void use_handles(Complex<Uncolored<3>>& complex) {
    const Simplex<2> edge = complex.insert({0, 1});
    const auto takes_triangle = [](Simplex<3>) {};
#if defined(MISUSE_edge_as_triangle)
    const Simplex<3> triangle = edge;
#elif defined(MISUSE_level_above_top)
    complex.remove(Simplex<4>{});
#elif defined(MISUSE_long_name)
    complex.insert({0, 1, 2, 3});
#elif defined(MISUSE_useless_merge)
    collapse(complex, edge, 0, [](Sources<1>) {});
#else
    takes_triangle(complex.insert({0, 1, 2}));
    complex.remove(complex.find({0, 1, 2}));
    collapse(complex, edge, 0, [](auto, Sources<1>) {});
#endif
}

}  // namespace tomomesh::test
