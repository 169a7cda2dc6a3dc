#include "engines/assignment/knapsack.h"

#include "base/vector.h"

bool rb_knapsack_begin(rb_job *job, size_t point_count, rb_knapsack *knapsack) {
  *knapsack = (rb_knapsack){.job = job, .gains = rb_alloc(job, point_count + 1, sizeof(rb_gain))};
  return rb_ok(job);
}

static double score_without_limit(rb_distance_list points, const double *weights,
                                  const double *multipliers) {
  double sums[2] = {0, 0}; /* two, so that each addition need not wait for the one before */
  for (size_t i = 0; i < points.count; i++) {
    uint32_t point = points.items[i];
    double distance = points.distances[i];
    sums[i % 2] += weights[point] * (rb_max(multipliers[point], distance) - distance);
  }
  return sums[0] + sums[1];
}

/* Moves the gains above a pivot to the front, and returns how many they are. Swapping every one is
 * quicker than a branch that cannot be foreseen. */
static size_t partition_gains(rb_gain *gains, size_t count, double pivot) {
  size_t above = 0;
  for (size_t i = 0; i < count; i++) {
    rb_gain gain = gains[i];
    gains[i] = gains[above];
    gains[above] = gain;
    above += gain.gain > pivot;
  }
  return above;
}

static double weight_of_gains(const rb_gain *gains, size_t count) {
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    sum += gains[i].weight;
  }
  return sum;
}

/* The gain at which the room runs out, by quickselect. The gains weigh more than the room. */
static double critical_gain(rb_job *job, rb_gain *gains, size_t count, double room) {
  double pivot = 0;
  while (count > 0 && rb_spend(job, 20 + 2 * count)) {
    pivot = gains[rb_random_below(&job->random, count)].gain;
    size_t above = partition_gains(gains, count, pivot);
    double weight = weight_of_gains(gains, above);
    if (weight > room) {
      count = above;
      continue;
    }
    size_t tied = partition_gains(gains + above, count - above, nextafter(pivot, 0));
    room -= weight + weight_of_gains(gains + above, tied);
    if (room < 0) {
      break;
    }
    gains += above + tied;
    count -= above + tied;
  }
  return pivot;
}

rb_site_score rb_score_site(const rb_knapsack *knapsack, rb_distance_list points,
                            const double *weights, const double *multipliers, double load) {
  rb_site_score site = {.score = 0, .surcharge = 0};
  if (!rb_spend(knapsack->job, 10 + points.count)) {
    return site;
  }
  if (isinf(load)) {
    site.score = score_without_limit(points, weights, multipliers);
    return site;
  }
  rb_gain *gains = knapsack->gains;
  size_t count = 0;
  for (size_t i = 0; i < points.count; i++) {
    uint32_t point = points.items[i];
    gains[count] =
        (rb_gain){.gain = multipliers[point] - points.distances[i], .weight = weights[point]};
    count += gains[count].gain > 0;
  }
  if (weight_of_gains(gains, count) > load) {
    site.surcharge = critical_gain(knapsack->job, gains, count, load);
  }
  /* Any surcharge gives a bound this way, and the critical one gives the least. */
  site.score = site.surcharge * load;
  for (size_t i = 0; i < count; i++) {
    site.score += gains[i].weight * (rb_max(gains[i].gain, site.surcharge) - site.surcharge);
  }
  rb_spend(knapsack->job, 2 * count);
  return site;
}

void rb_lower_multipliers(rb_job *job, rb_distance_list points, rb_site_score site, double load,
                          double wanted, double *multipliers) {
  double of_surcharge = site.surcharge > 0 ? site.surcharge * load : 0;
  double kept = wanted > of_surcharge ? (wanted - of_surcharge) / (site.score - of_surcharge) : 0;
  for (size_t i = 0; i < points.count && rb_spend(job, 2); i++) {
    double *multiplier = &multipliers[points.items[i]];
    double paid = points.distances[i] + site.surcharge;
    *multiplier = rb_min(*multiplier, paid + kept * rb_max(*multiplier - paid, 0));
  }
}
