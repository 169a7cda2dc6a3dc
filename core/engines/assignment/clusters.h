/* The state of a search with whole points: where each center stands, and the *cluster* of points
 * that it serves. Changes are made on trial, and then kept or undone together. */
#ifndef RB_CLUSTERS_H
#define RB_CLUSTERS_H

#include "engines/assignment/seats.h"

/* Who serves each point. */
typedef struct rb_assignment {
  uint32_t *owners;  /* centers, or RB_NONE */
  double *distances; /* 0 where there is none */
} rb_assignment;

typedef struct rb_cluster_member {
  double weight, distance;
  uint32_t owner;          /* a center, `nobody`, or RB_NONE while it waits for a place */
  uint32_t previous, next; /* in its cluster, which is a ring */
  bool is_on_trial;        /* it has been moved since the last verdict */
  bool is_unsaved;         /* or since the last saving */
} rb_cluster_member;

typedef struct rb_cluster {
  rb_pick pick;   /* with its origin as the site */
  double weight;  /* of its points */
  double room;    /* that is left; below 0 only in the middle of a trial */
  uint32_t first; /* point of the ring, or RB_NONE */
  uint32_t count;
} rb_cluster;

typedef struct rb_former_place {
  uint32_t point, owner;
  double distance;
} rb_former_place;

typedef struct rb_former_seat {
  uint32_t center, site;
} rb_former_seat;

/* No trial moves centers more often than this. */
enum { RB_MOST_SEATS_ON_TRIAL = 64 };

typedef struct rb_clusters {
  rb_job *job;
  const rb_median_instance *instance;
  rb_seats seats;
  rb_cluster_member *points;
  rb_cluster *centers;
  uint32_t movable; /* the centers that are picks */
  uint32_t nobody;  /* the cluster after the centers', of the points that are not served */
  double sum;

  rb_former_place *former_places;
  size_t former_place_count;
  rb_former_seat former_seats[RB_MOST_SEATS_ON_TRIAL];
  size_t former_seat_count;
  double former_sum;

  uint32_t *unsaved; /* points */
  size_t unsaved_count;
} rb_clusters;

/* The assignment must overload no center. */
bool rb_clusters_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                       const rb_assignment *assignment, rb_clusters *clusters);

static inline rb_tally rb_tally_of_clusters(const rb_clusters *clusters) {
  return (rb_tally){.missed = clusters->centers[clusters->nobody].weight, .sum = clusters->sum};
}

/* Takes a point out of its cluster, and puts one that is out into some cluster. */
void rb_take_out(rb_clusters *clusters, uint32_t point);
void rb_put_in(rb_clusters *clusters, uint32_t point, uint32_t center, double distance);

/* Moves a center to a free site. Its points' distances are left to the caller. */
void rb_move_center(rb_clusters *clusters, uint32_t center, uint32_t site);

/* The verdict on a trial, in which no point may be left out of every cluster. */
void rb_keep_trial(rb_clusters *clusters);
void rb_undo_trial(rb_clusters *clusters);

/* Brings up to date the picks and the assignment that it began with. */
void rb_save_clusters(rb_clusters *clusters, rb_picks *picks, const rb_assignment *assignment);

#endif
