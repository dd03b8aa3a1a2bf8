// Consistent signs for the simplices of one level.
#pragma once

#include "complex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// A sign for each simplex of level K, as `orient` found them. It describes the complex as it was
/// at that time. A *piece* is a largest set of simplices joined by faces with exactly two cofaces.
template <std::size_t K>
class Orientation {
public:
    /// See `orient`.
    template <class Traits>
    explicit Orientation(const Complex<Traits>& complex)
        : signs_(complex.template index_bound<K>()), pieces_(signs_.size()) {
        std::vector<Simplex<K>> waiting;
        for (const Simplex<K> seed : complex.template all<K>()) {
            if (sign(seed) != 0) continue;
            reach(seed, 1, waiting);
            while (!waiting.empty()) {
                const Simplex<K> s = waiting.back();
                waiting.pop_back();
                for (std::uint32_t i = 0; i < K; ++i) cross(complex, {s, i}, waiting);
            }
            ++piece_count_;
        }
    }

    /// +1 if s is oriented as its name is ordered, and -1 if the other way.
    int sign(Simplex<K> s) const { return signs_[s.index()]; }

    /// The piece that s belongs to. Pieces are numbered from 0 in the order of their lowest
    /// indices, and the simplex with the lowest index in each piece has sign +1.
    std::size_t piece(Simplex<K> s) const { return pieces_[s.index()]; }

    std::size_t piece_count() const { return piece_count_; }

    /// Whether the signs agree across every face with exactly two cofaces.
    bool is_orientable() const { return orientable_; }

    /// Whether no face has more than two cofaces, so that each piece is a pseudo-manifold.
    bool is_pseudo_manifold() const { return pseudo_manifold_; }

    /// Whether some face has exactly one coface.
    bool has_boundary() const { return boundary_; }

private:
    void reach(Simplex<K> s, int sign, std::vector<Simplex<K>>& waiting) {
        signs_[s.index()] = static_cast<std::int8_t>(sign);
        pieces_[s.index()] = piece_count_;
        waiting.push_back(s);
    }

    template <class Traits>
    void cross(const Complex<Traits>& complex, Relation<K> from, std::vector<Simplex<K>>& waiting) {
        Relation<K> to;
        for (const Relation<K> other : complex.relations_up(complex.face(from))) {
            if (other == from) continue;
            if (to) {
                pseudo_manifold_ = false;
                return;
            }
            to = other;
        }
        if (!to) {
            boundary_ = true;
            return;
        }
        const int wanted = -sign(from.coface) * from.sign() * to.sign();
        if (sign(to.coface) == 0) reach(to.coface, wanted, waiting);
        if (sign(to.coface) != wanted) orientable_ = false;
    }

    std::vector<std::int8_t> signs_;
    std::vector<std::uint32_t> pieces_;
    std::uint32_t piece_count_ = 0;
    bool orientable_ = true;
    bool pseudo_manifold_ = true;
    bool boundary_ = false;
};

/// Gives each simplex of level K a sign. Signs spread across faces with exactly two cofaces, such
/// that the two cofaces induce opposite orientations on the face. Takes linear time.
template <std::size_t K, class Traits>
Orientation<K> orient(const Complex<Traits>& complex) {
    return Orientation<K>(complex);
}

/// Orients the top level.
template <class Traits>
Orientation<Complex<Traits>::top_level> orient(const Complex<Traits>& complex) {
    return orient<Complex<Traits>::top_level>(complex);
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
