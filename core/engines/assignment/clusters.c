#include "engines/assignment/clusters.h"

static void link_member(rb_clusters *clusters, uint32_t point, uint32_t center, double distance) {
  rb_cluster_member *points = clusters->points;
  rb_cluster_member *member = &points[point];
  rb_cluster *cluster = &clusters->centers[center];
  member->owner = center;
  member->distance = distance;
  if (cluster->count++ == 0) {
    cluster->first = member->previous = member->next = point;
  } else {
    member->next = cluster->first;
    member->previous = points[cluster->first].previous;
    points[member->previous].next = point;
    points[member->next].previous = point;
  }
  cluster->weight += member->weight;
  cluster->room -= member->weight;
  clusters->sum += member->weight * distance;
}

static void unlink_member(rb_clusters *clusters, uint32_t point) {
  rb_cluster_member *points = clusters->points;
  rb_cluster_member *member = &points[point];
  rb_cluster *cluster = &clusters->centers[member->owner];
  points[member->previous].next = member->next;
  points[member->next].previous = member->previous;
  if (--cluster->count == 0) {
    cluster->first = RB_NONE;
  } else if (cluster->first == point) {
    cluster->first = member->next;
  }
  cluster->weight -= member->weight;
  cluster->room += member->weight;
  clusters->sum -= member->weight * member->distance;
  member->owner = RB_NONE;
}

bool rb_clusters_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                       const rb_assignment *assignment, rb_clusters *clusters) {
  size_t count = rb_count_points(instance);
  uint32_t center_count = (uint32_t)(picks->count + rb_count_fixed(instance));
  *clusters = (rb_clusters){
      .job = job, .instance = instance, .movable = (uint32_t)picks->count, .nobody = center_count};
  clusters->points = rb_alloc(job, count, sizeof *clusters->points);
  clusters->centers = rb_alloc(job, center_count + 1, sizeof *clusters->centers);
  clusters->former_places = rb_alloc(job, count, sizeof *clusters->former_places);
  clusters->unsaved = rb_alloc(job, count, sizeof *clusters->unsaved);
  if (!rb_seats_begin(job, instance, picks, &clusters->seats)) {
    return false;
  }
  for (uint32_t center = 0; center < center_count && rb_spend(job, 4); center++) {
    uint32_t origin = rb_origin_of_center(instance, picks, center);
    rb_pick pick = center < picks->count ? picks->items[center] : (rb_pick){.site = origin};
    clusters->centers[center] =
        (rb_cluster){.pick = pick, .room = instance->loads[origin], .first = RB_NONE};
  }
  clusters->centers[center_count] = (rb_cluster){.first = RB_NONE};
  for (uint32_t point = 0; point < count && rb_spend(job, 10); point++) {
    uint32_t owner = assignment->owners[point];
    clusters->points[point] = (rb_cluster_member){.weight = instance->weights[point]};
    link_member(clusters, point, owner == RB_NONE ? center_count : owner,
                assignment->distances[point]);
  }
  clusters->former_sum = clusters->sum;
  return rb_ok(job);
}

void rb_take_out(rb_clusters *clusters, uint32_t point) {
  rb_cluster_member *member = &clusters->points[point];
  if (!member->is_on_trial) {
    member->is_on_trial = true;
    clusters->former_places[clusters->former_place_count++] =
        (rb_former_place){.point = point, .owner = member->owner, .distance = member->distance};
  }
  unlink_member(clusters, point);
  rb_spend(clusters->job, 25);
}

void rb_put_in(rb_clusters *clusters, uint32_t point, uint32_t center, double distance) {
  link_member(clusters, point, center, distance);
}

static void reseat_center(rb_clusters *clusters, uint32_t center, uint32_t site) {
  rb_cluster *cluster = &clusters->centers[center];
  rb_leave_seat(&clusters->seats, cluster->pick);
  cluster->pick.site = site;
  rb_take_seat(&clusters->seats, cluster->pick, center);
  cluster->room = clusters->instance->loads[site] - cluster->weight;
}

void rb_move_center(rb_clusters *clusters, uint32_t center, uint32_t site) {
  RB_ASSERT(clusters->former_seat_count < RB_MOST_SEATS_ON_TRIAL);
  clusters->former_seats[clusters->former_seat_count++] =
      (rb_former_seat){.center = center, .site = clusters->centers[center].pick.site};
  reseat_center(clusters, center, site);
}

void rb_keep_trial(rb_clusters *clusters) {
  for (size_t i = 0; i < clusters->former_place_count; i++) {
    uint32_t point = clusters->former_places[i].point;
    clusters->points[point].is_on_trial = false;
    if (!clusters->points[point].is_unsaved) {
      clusters->points[point].is_unsaved = true;
      clusters->unsaved[clusters->unsaved_count++] = point;
    }
  }
  clusters->former_place_count = clusters->former_seat_count = 0;
  clusters->former_sum = clusters->sum;
}

void rb_undo_trial(rb_clusters *clusters) {
  while (clusters->former_seat_count > 0) {
    rb_former_seat former = clusters->former_seats[--clusters->former_seat_count];
    reseat_center(clusters, former.center, former.site);
  }
  while (clusters->former_place_count > 0) {
    rb_former_place former = clusters->former_places[--clusters->former_place_count];
    unlink_member(clusters, former.point);
    link_member(clusters, former.point, former.owner, former.distance);
    clusters->points[former.point].is_on_trial = false;
  }
  clusters->sum = clusters->former_sum; /* so that no rounding builds up */
}

void rb_save_clusters(rb_clusters *clusters, rb_picks *picks, const rb_assignment *assignment) {
  rb_spend(clusters->job, clusters->movable + 4 * clusters->unsaved_count);
  for (uint32_t center = 0; center < clusters->movable; center++) {
    picks->items[center] = clusters->centers[center].pick;
  }
  while (clusters->unsaved_count > 0) {
    uint32_t point = clusters->unsaved[--clusters->unsaved_count];
    rb_cluster_member *member = &clusters->points[point];
    member->is_unsaved = false;
    assignment->owners[point] = member->owner == clusters->nobody ? RB_NONE : member->owner;
    assignment->distances[point] = member->distance;
  }
}
