// Prints the Betti numbers of the four faces of a tetrahedron.

#include <iostream>
#include <tomomesh/complex/betti.hpp>
#include <tomomesh/complex/complex.hpp>

int main() try {
    tomomesh::Complex<tomomesh::Uncolored<3>> shell;
    shell.insert({0, 1, 2});
    shell.insert({0, 1, 3});
    shell.insert({0, 2, 3});
    shell.insert({1, 2, 3});
    for (const auto number : tomomesh::betti_numbers(shell)) std::cout << number << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
