// A temporary list that lives for one edit.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

#include "abi.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Stays on the stack for any ordinary neighbourhood, and spills to the heap for a crowded one.
template <class T>
class Scratch {
public:
    Scratch() {}  // not defaulted, so that the slots are never zeroed
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        for (std::size_t i = 0; i < count_; ++i) slots_[i].value.~T();
    }

    void push(T value) {
        if (count_ < capacity) {
            new (&slots_[count_].value) T(std::move(value));
            ++count_;
        } else {
            spilled_.push_back(std::move(value));
        }
    }

    template <class Visit>
    void for_each(Visit visit) {
        for (std::size_t i = 0; i < count_; ++i) visit(slots_[i].value);
        for (T& value : spilled_) visit(value);
    }

private:
    static constexpr std::size_t capacity = sizeof(T) <= 64 ? 256 : 1 + 16384 / sizeof(T);

    union Slot {
        Slot() {}
        ~Slot() {}
        T value;
    };

    Slot slots_[capacity];
    std::size_t count_ = 0;
    std::vector<T> spilled_;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
