#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <variant>

// Values to bytes and back, for files and for the messages of workers.
//
// A number is stored as it lies in memory. A string, vector or map is stored as its size and its
// items; an array or tuple as its items; an optional as a flag and its value, if any; and a variant
// as its index and its value.
//
// A file format supplies a `Layout` with a static `transfer(archive, record)` for each type of
// record. That function lists the members once, for both reading and writing, and may override the
// rules above. Without a layout, a record is copied as it lies in memory, which suits only programs
// that are built together.

namespace tomomesh {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8);

/// Matches `Plain` with or without const, since a record is const when written and mutable when
/// read.
template <class T, class Plain>
concept Is = std::same_as<std::remove_const_t<T>, Plain>;

/// Makes the variant hold a default value of the alternative with this index.
/// @throws std::out_of_range if there is no such alternative.
template <std::size_t I = 0, class Variant>
void hold_alternative(Variant& variant, std::size_t index) {
    if constexpr (I == std::variant_size_v<Variant>) {
        throw std::out_of_range("it holds a value of an unknown kind");
    } else if (index == I) {
        variant.template emplace<I>();
    } else {
        hold_alternative<I + 1>(variant, index);
    }
}

template <class Layout, bool Reads>
struct Archive {
    static constexpr bool reads = Reads;
    std::conditional_t<Reads, std::string_view, std::string>& bytes;  // still to read, or written

    /// @throws std::out_of_range if the bytes end too soon.
    void operator()(auto&&... items) { (one(items), ...); }

    void raw(std::conditional_t<Reads, void, const void>* data, std::size_t size) {
        if constexpr (Reads) {
            expect(size);
            bytes.remove_prefix(bytes.copy(static_cast<char*>(data), size));
        } else {
            bytes.append(static_cast<const char*>(data), size);
        }
    }

    /// Writes or reads the number of items in a container, and returns that number.
    std::size_t count(std::size_t items) {
        raw(&items, sizeof items);
        if constexpr (Reads) expect(items);  // so that a damaged count cannot exhaust memory
        return items;
    }

private:
    template <class T>
    static constexpr bool is_raw =
        std::is_void_v<Layout> ? std::is_trivially_copyable_v<T> : Is<T, char>;

    void expect(std::size_t size) const {
        if (size > bytes.size()) throw std::out_of_range("it ends too early");
    }

    template <class T>
    void one(T& item) {
        if constexpr (requires { Layout::transfer(*this, item); }) {
            Layout::transfer(*this, item);
        } else if constexpr (Reads && Is<T, bool>) {
            std::uint8_t byte = 0;
            raw(&byte, 1);
            item = byte != 0;
        } else if constexpr (requires { std::tuple_size<T>::value; }) {
            std::apply(*this, item);
        } else if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T> || is_raw<T>) {
            raw(&item, sizeof item);
        } else if constexpr (requires { item.has_value(); }) {
            bool present = item.has_value();
            one(present);
            if constexpr (Reads) item = present ? T(std::in_place) : T();
            if (present) one(*item);
        } else if constexpr (requires { item.index(); }) {
            std::size_t index = item.index();
            one(index);
            if constexpr (Reads) hold_alternative(item, index);
            std::visit(*this, item);
        } else {
            container(item);
        }
    }

    template <class T>
    void container(T& items) {
        const std::size_t size = count(items.size());
        if constexpr (requires { typename T::key_type; } && Reads) {
            for (std::size_t i = 0; i < size; ++i) {
                typename T::key_type key{};
                one(key);
                one(items[key]);
            }
        } else if constexpr (std::ranges::contiguous_range<T> && is_raw<typename T::value_type>) {
            if constexpr (Reads) items.resize(size);
            raw(items.data(), size * sizeof items[0]);
        } else if constexpr (Reads) {
            items.clear();
            for (std::size_t i = 0; i < size; ++i) one(items.emplace_back());
        } else {
            for (const auto& item : items) one(item);
        }
    }
};

/// Appends the items.
template <class Layout = void>
void put(std::string& bytes, const auto&... items) {
    Archive<Layout, false>{bytes}(items...);
}

/// Reads what `put` wrote, and moves on past it.
/// @throws std::out_of_range if the bytes end too soon.
template <class Layout = void>
void take(std::string_view& bytes, auto&&... items) {
    Archive<Layout, true>{bytes}(items...);
}

std::string packed(const auto&... items) {
    std::string bytes;
    put(bytes, items...);
    return bytes;
}

}  // namespace tomomesh
