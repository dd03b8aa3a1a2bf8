#pragma once

#include <bit>
#include <memory>
#include <mutex>
#include <string_view>
#include <unordered_map>

#include "tomomesh/base/vec3.hpp"

namespace tomomesh::membranes {

/// A hash of all that a result depends on.
struct Key {
    std::uint64_t bits = 0;

    Key() = default;
    explicit Key(std::string_view subject) {
        for (const char letter : subject) add(letter);
    }

    /// Mixes as SplitMix64 does (Steele, Lea and Flood 2014).
    Key& add(std::integral auto value) {
        bits = (bits + 1) * 0x9e3779b97f4a7c15U + static_cast<std::uint64_t>(value);
        bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9U;
        bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebU;
        bits ^= bits >> 31U;
        return *this;
    }
    Key& add(double value) { return add(std::bit_cast<std::uint64_t>(value)); }
    Key& add(const Vec3& p) { return add(p.x).add(p.y).add(p.z); }
    Key& add(const Key& other) { return add(other.bits); }
};

/// A cache of intermediate results, so that a correction redoes only the work that it changes. Safe
/// to use from any thread.
class Memo {
public:
    /// The result under this key, from `make()` if there is none yet.
    /// Precondition: a key is always used with one type.
    template <class Make>
    auto get(const Key& key, const Make& make) {
        using Value = const std::invoke_result_t<Make>;
        std::unique_lock lock(mutex_);
        auto found = entries_.find(key.bits);
        if (found == entries_.end()) {
            lock.unlock();
            auto value = std::make_shared<Value>(make());
            lock.lock();
            found = entries_.try_emplace(key.bits, Entry{std::move(value)}).first;
        }
        found->second.is_used = true;
        return std::static_pointer_cast<Value>(found->second.value);
    }

    /// Drops the results that have not been asked for since the last call.
    void forget_unused() {
        const std::scoped_lock lock(mutex_);
        std::erase_if(entries_, [](const auto& row) { return !row.second.is_used; });
        for (auto& row : entries_) row.second.is_used = false;
    }

private:
    struct Entry {
        std::shared_ptr<const void> value;
        bool is_used = true;
    };

    std::mutex mutex_;
    std::unordered_map<std::uint64_t, Entry> entries_;
};

}  // namespace tomomesh::membranes
