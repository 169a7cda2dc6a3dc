#include "engines/assignment/recenter.h"

/* A better site is seldom farther from the present one than so many mean distances. */
#define FARTHEST_RECENTERING 2.0

bool rb_recentering_begin(rb_job *job, const rb_median_instance *instance,
                          rb_recentering *scratch) {
  scratch->sums = rb_alloc_zeros(job, instance->origin_count, sizeof *scratch->sums);
  scratch->counts = rb_alloc_zeros(job, instance->origin_count, sizeof *scratch->counts);
  scratch->touched = rb_alloc(job, instance->origin_count, sizeof *scratch->touched);
  return rb_ok(job);
}

static double sum_of_cluster(const rb_clusters *clusters, const rb_cluster *cluster) {
  double sum = 0;
  for (uint32_t i = 0, point = cluster->first; i < cluster->count; i++) {
    sum += clusters->points[point].weight * clusters->points[point].distance;
    point = clusters->points[point].next;
  }
  return sum;
}

/* Adds up the distances to the sites of the first member's list, which are the only ones that every
 * member can have. Returns how many those are. */
static size_t tally_sites(const rb_clusters *clusters, const rb_recentering *scratch,
                          const rb_cluster *cluster, double sum) {
  size_t touched_count = 0;
  uint32_t point = cluster->first;
  for (uint32_t done = 0; done < cluster->count && rb_ok(clusters->job); done++) {
    const rb_cluster_member *member = &clusters->points[point];
    rb_distance_list sites = rb_distances_at(&clusters->instance->sites_of, point);
    /* The mean by weight, or by points where this one is light. */
    double mean = sum / rb_min(cluster->weight, member->weight * cluster->count);
    double farthest = rb_min(member->distance + FARTHEST_RECENTERING * mean, sum / member->weight);
    size_t i = 0;
    for (; i < sites.count && sites.distances[i] < farthest; i++) {
      uint32_t site = sites.items[i];
      if (scratch->counts[site] == done) {
        scratch->counts[site]++;
        scratch->sums[site] += member->weight * sites.distances[i];
      }
    }
    if (done == 0) {
      touched_count = i;
      memcpy(scratch->touched, sites.items, i * sizeof *sites.items);
    }
    rb_spend(clusters->job, 25 + 2 * i);
    point = member->next;
  }
  return touched_count;
}

static void move_with_members(rb_clusters *clusters, uint32_t center, uint32_t site) {
  const rb_cluster *cluster = &clusters->centers[center];
  rb_move_center(clusters, center, site);
  for (uint32_t left = cluster->count; left > 0; left--) {
    uint32_t point = cluster->first;
    rb_distance_list sites = rb_distances_at(&clusters->instance->sites_of, point);
    rb_take_out(clusters, point);
    rb_put_in(clusters, point, center, rb_distance_in(clusters->job, sites, site));
  }
}

void rb_recenter(rb_clusters *clusters, const rb_recentering *scratch, uint32_t center) {
  const rb_cluster *cluster = &clusters->centers[center];
  double least = sum_of_cluster(clusters, cluster);
  size_t touched_count = tally_sites(clusters, scratch, cluster, least);
  uint32_t best = RB_NONE;
  for (size_t i = 0; i < touched_count; i++) {
    uint32_t site = scratch->touched[i];
    if (scratch->counts[site] == cluster->count && scratch->sums[site] < least &&
        clusters->instance->loads[site] >= cluster->weight &&
        rb_is_seat_free(&clusters->seats, (rb_pick){.site = site, .color = cluster->pick.color})) {
      best = site;
      least = scratch->sums[site];
    }
    scratch->counts[site] = 0;
    scratch->sums[site] = 0;
  }
  if (best != RB_NONE) {
    move_with_members(clusters, center, best);
  }
}
