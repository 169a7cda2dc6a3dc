#include "engines/assignment/reinsert.h"

/* A point passes over a center by chance, so that it does not always find the same one. It pushes
 * into a full one more often than not, since the nearest is the most often full. */
#define SKIP_CHANCE 0.05
#define PUSH_CHANCE 0.6

/* So many members are looked at to choose one to eject. Each one's cost is taken as up to twice
 * what it is, so that the choice varies. */
enum { EJECTION_CANDIDATES = 6 };

/* While the chain may go on, it as often as not counts on the ejected point's pushing in too. */
#define CHANCE_TO_NEED_ROOM 0.5

bool rb_reinsertion_begin(rb_clusters *clusters, const double *surcharges,
                          rb_reinsertion *reinsertion) {
  size_t count = rb_count_points(clusters->instance);
  *reinsertion = (rb_reinsertion){.clusters = clusters, .surcharges = surcharges};
  reinsertion->penalties = rb_alloc(clusters->job, count, sizeof *reinsertion->penalties);
  reinsertion->waiting = rb_alloc(clusters->job, count, sizeof *reinsertion->waiting);
  return rb_ok(clusters->job);
}

void rb_make_wait(rb_reinsertion *reinsertion, uint32_t point) {
  rb_take_out(reinsertion->clusters, point);
  reinsertion->waiting[reinsertion->waiting_count++] = point;
}

/* ---- Ejecting ------------------------------------------------------------------------------- */

static double surcharge_at(const rb_reinsertion *reinsertion, uint32_t origin) {
  return reinsertion->surcharges ? reinsertion->surcharges[origin] : 0;
}

/* What a point would pay at the next center of its list, or at the next with room for it. */
static double paid_elsewhere(const rb_reinsertion *reinsertion, uint32_t point, bool needs_room) {
  const rb_clusters *clusters = reinsertion->clusters;
  const rb_cluster_member *member = &clusters->points[point];
  rb_distance_list sites = rb_distances_at(&clusters->instance->sites_of, point);
  size_t i = 0;
  for (; i < sites.count; i++) {
    uint32_t center = clusters->seats.center_at[sites.items[i]];
    if (center != RB_NONE && center != member->owner &&
        (!needs_room || clusters->centers[center].room >= member->weight)) {
      break;
    }
  }
  rb_spend(clusters->job, 25 + i);
  return i < sites.count ? sites.distances[i] + surcharge_at(reinsertion, sites.items[i])
                         : reinsertion->penalties[point];
}

/* Of the next few members, the one that frees the room that is lacking at the least cost. Those
 * that have just come may not go. RB_NONE if there is no other. */
static uint32_t choose_ejected(const rb_reinsertion *reinsertion, rb_cluster *cluster) {
  const rb_cluster_member *points = reinsertion->clusters->points;
  rb_random *random = &reinsertion->clusters->job->random;
  double surcharge = surcharge_at(reinsertion, cluster->pick.site);
  double lacking = -cluster->room;
  bool needs_room = reinsertion->pushes_left == 0 || rb_by_chance(random, CHANCE_TO_NEED_ROOM);
  uint32_t chosen = RB_NONE;
  double least = INFINITY;
  for (uint32_t seen = 0; seen < cluster->count && seen < EJECTION_CANDIDATES; seen++) {
    uint32_t point = cluster->first;
    const rb_cluster_member *member = &points[point];
    cluster->first = member->next; /* so that others are seen the next time */
    if (member->is_on_trial) {
      continue;
    }
    double regret = paid_elsewhere(reinsertion, point, needs_room) - member->distance - surcharge;
    double wasted_room = rb_max(member->weight - lacking, 0);
    double cost = rb_max(member->weight, lacking) * regret + surcharge * wasted_room;
    cost *= 1 + rb_random_share(random);
    if (cost < least) {
      least = cost;
      chosen = point;
    }
  }
  return chosen;
}

/* If there are none to eject, those that have just come must go again. */
void rb_make_room(rb_reinsertion *reinsertion, uint32_t center) {
  rb_cluster *cluster = &reinsertion->clusters->centers[center];
  while (cluster->room < 0) {
    uint32_t point =
        rb_ok(reinsertion->clusters->job) ? choose_ejected(reinsertion, cluster) : RB_NONE;
    rb_make_wait(reinsertion, point != RB_NONE ? point : cluster->first);
  }
}

/* ---- Placing -------------------------------------------------------------------------------- */

void rb_find_a_place(rb_reinsertion *reinsertion, uint32_t point, uint32_t barred) {
  rb_clusters *clusters = reinsertion->clusters;
  rb_random *random = &clusters->job->random;
  rb_distance_list sites = rb_distances_at(&clusters->instance->sites_of, point);
  double weight = clusters->points[point].weight;
  for (size_t i = 0; i < sites.count; i++) {
    uint32_t center = clusters->seats.center_at[sites.items[i]];
    if (center == RB_NONE || center == barred || rb_by_chance(random, SKIP_CHANCE)) {
      continue;
    }
    bool fits = clusters->centers[center].room >= weight;
    bool may_push =
        reinsertion->pushes_left > 0 && weight <= clusters->instance->loads[sites.items[i]];
    if (fits || (may_push && rb_by_chance(random, PUSH_CHANCE))) {
      rb_spend(clusters->job, 40 + i);
      rb_put_in(clusters, point, center, sites.distances[i]);
      if (!fits) {
        reinsertion->pushes_left--;
        rb_make_room(reinsertion, center);
      }
      return;
    }
  }
  rb_spend(clusters->job, 60 + sites.count);
  rb_put_in(clusters, point, clusters->nobody, 0);
}

/* In random order. */
void rb_place_the_waiting(rb_reinsertion *reinsertion) {
  rb_random *random = &reinsertion->clusters->job->random;
  while (reinsertion->waiting_count > 0) {
    uint32_t *drawn = &reinsertion->waiting[rb_random_below(random, reinsertion->waiting_count)];
    uint32_t point = *drawn;
    *drawn = reinsertion->waiting[--reinsertion->waiting_count];
    rb_find_a_place(reinsertion, point, RB_NONE);
  }
}
