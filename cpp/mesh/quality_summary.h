#pragma once

#include <atomic>
#include <vector>

#include "mesh/tet_mesh.h"

namespace meshwright {

struct QualityTotals {
  double min = TetMesh::kVacant;
  double sum = 0;
  size_t count = 0;

  double mean() const { return count == 0 ? 1 : sum / static_cast<double>(count); }

  void add(const QualityTotals& other) {
    min = std::min(min, other.min);
    sum += other.sum;
    count += other.count;
  }
};

/// The least and the summed quality of a TetMesh, at a cost that follows what has changed: totals
/// are kept for pages of slots and for chapters of pages, and only stale ones are summed again.
class QualitySummary {
 public:
  /// Makes room for the slots below this number.
  void extend(size_t slots);

  /// Call for each slot whose quality changes, or that is filled or vacated. Safe on any thread.
  void touch(Tet tet) {
    const uint32_t page = index_of(tet) / kFanOut;
    if (pages_.is_stale[page].raise()) chapters_.is_stale[page / kFanOut].raise();
  }

  QualityTotals totals(const TetMesh& mesh);

 private:
  static constexpr uint32_t kFanOut = 64;

  class Flag {
   public:
    Flag() = default;
    Flag(const Flag& other) : is_up_(other.is_up()) {}
    Flag& operator=(const Flag&) = delete;

    bool is_up() const { return is_up_.load(std::memory_order_relaxed); }
    void lower() { is_up_.store(false, std::memory_order_relaxed); }
    /// True if it was down.
    bool raise() {
      if (is_up()) return false;
      is_up_.store(true, std::memory_order_relaxed);
      return true;
    }

   private:
    std::atomic<bool> is_up_{false};
  };

  struct Level {
    std::vector<QualityTotals> totals;
    std::vector<Flag> is_stale;
  };

  void sum_chapter(const TetMesh& mesh, size_t chapter);

  Level pages_;
  Level chapters_;
};

}  // namespace meshwright
