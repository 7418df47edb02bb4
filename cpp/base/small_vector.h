#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "base/memory.h"

namespace meshwright {

/// A list of plain values that stays on the stack up to N of them, for inner loops.
template <class T, size_t N>
class SmallVector {
 public:
  SmallVector() { data_ = local_.data(); }
  SmallVector(size_t size, const T& value) : SmallVector() {
    resize(size);
    std::fill_n(data_, size, value);
  }
  SmallVector(const SmallVector&) = delete;
  SmallVector& operator=(const SmallVector&) = delete;

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T* data() const { return data_; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }
  bool contains(const T& value) const { return std::find(begin(), end(), value) != end(); }

  void clear() { size_ = 0; }

  /// New values are left unset.
  void resize(size_t size) {
    if (size > capacity_) spill(size);
    size_ = size;
  }

  void push_back(T value) {
    resize(size_ + 1);
    data_[size_ - 1] = value;
  }

  /// Puts the last value in its place.
  void erase_at(size_t i) { data_[i] = data_[--size_]; }

 private:
  void spill(size_t size) {
    capacity_ = std::max(size, 2 * capacity_);
    std::vector<T> larger = large_vector<T>(capacity_);
    std::copy(begin(), end(), larger.begin());
    heap_.swap(larger);
    data_ = heap_.data();
  }

  std::array<T, N> local_;
  std::vector<T> heap_;
  T* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = N;
};

}  // namespace meshwright
