// A sequence of jobs, which knows how much of it is as it was when its caches were filled.
#pragma once

#include <algorithm>

#include "problem.hpp"

class Order {
  public:
    const std::vector<int>& jobs() const { return order; }

    void set(const std::vector<int>& jobs) {
        const auto front = std::mismatch(order.begin(), order.end(), jobs.begin(), jobs.end());
        const auto back = std::mismatch(order.rbegin(), order.rend(), jobs.rbegin(), jobs.rend());
        keep(front.first - order.begin(), back.first - order.rbegin());
        order = jobs;
    }

    int remove(int position) {
        const int job = order[position];
        order.erase(order.begin() + position);
        keep(position, size() - position);
        return job;
    }

  protected:
    int size() const { return order.size(); }
    int position_of(int job) const { return std::find(order.begin(), order.end(), job) - order.begin(); }
    int job_before(int position) const { return position > 0 ? order[position - 1] : NO_JOB; }
    int job_at(int position) const { return position < size() ? order[position] : NO_JOB; }

    void put(int job, int position) {
        keep(position, size() - position);
        order.insert(order.begin() + position, job);
    }

    void move(int from, int to) {
        if (from != to) put(remove(from), to);
    }

    std::vector<int> order;
    // The caches hold for so many jobs at the front, and at the back.
    int cached_front = 0, cached_back = 0;

  private:
    void keep(int front, int back) {
        cached_front = std::min(cached_front, front);
        cached_back = std::min(cached_back, back);
    }
};
