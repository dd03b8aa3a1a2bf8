#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

#include "tomomesh/base/vec3.hpp"
#include "tomomesh/io/stream/input.hpp"

namespace tomomesh::io {

enum class Scalar { i8, u8, i16, u16, i32, u32, i64, u64, f32, f64, f16 };

std::size_t size_of(Scalar type);

/// A float of 16 bits, as IEEE 754 has it.
struct Half {
    std::uint16_t bits = 0;

    explicit operator float() const;
    friend bool operator==(const Half&, const Half&) = default;
};

/// The number stored at `bytes`, which need not be aligned.
template <class T>
T load(const char* bytes, std::endian order) {
    std::array<char, sizeof(T)> copy{};
    std::copy_n(bytes, sizeof(T), copy.begin());
    if (order != std::endian::native) std::ranges::reverse(copy);
    return std::bit_cast<T>(copy);
}

/// Reads binary data, never past their end. Every failure is an InputError that gives the offset.
class BinaryReader {
public:
    /// Offsets count from the start of `bytes`, which are usually the input's.
    BinaryReader(const Input& input, std::string_view bytes, std::endian order)
        : input_(&input), bytes_(bytes), order_(order) {}

    std::endian order() const { return order_; }

    std::size_t offset() const { return at_; }
    std::size_t remaining() const { return bytes_.size() - at_; }
    void seek(std::size_t offset);

    /// The next `count` items of `size` bytes each.
    std::string_view take(std::size_t count, std::size_t size = 1) {
        std::size_t length = 0;
        last_ = at_;
        if (__builtin_mul_overflow(count, size, &length) || length > remaining()) ends_early();
        at_ += length;
        return bytes_.substr(last_, length);
    }

    template <class T>
    T read() {
        return load<T>(&take(sizeof(T)).front(), order_);
    }

    double number(Scalar type);

    /// A number that is finite and within the limit.
    double coordinate(Scalar type);
    Vec3 point(Scalar type) { return {coordinate(type), coordinate(type), coordinate(type)}; }

    /// Checks that the rest can hold `count` `items` of at least `bytes_each`, and returns it.
    std::size_t count(std::int64_t count, std::string_view items, std::size_t bytes_each) const;

    /// Fails at the value last read.
    [[noreturn]] void fail(std::string_view cause, std::string_view advice = {}) const {
        input_->fail_at_byte(last_, cause, advice);
    }

private:
    [[noreturn]] void ends_early() const;

    const Input* input_;
    std::string_view bytes_;
    std::endian order_;
    std::size_t at_ = 0;
    std::size_t last_ = 0;
};

}  // namespace tomomesh::io
