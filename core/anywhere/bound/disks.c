#include "anywhere/bound/disks.h"

#include "geometry/arcs.h"

/* The share by which disks are widened. A set that fits the true radius then fits all along an arc
 * thousands of times longer than the rounding of an angle. */
#define DISK_WIDENING 1e-5

/* Rounding would decide the arc of a member this near the pivot, as a share of the radius. It
 * counts as always inside, which can only lower multipliers. */
#define TWIN_SHARE 0.01

/* The rounding of positions must be a smaller share of the radius than this. Then it moves the end
 * of an arc by far less than the widening does. */
#define MOST_NOISE_SHARE 1e-9

/* On the globe a circle wider than this chord, which spans 60 degrees, is too far from flat. */
#define WIDEST_ON_GLOBE 1.0

/* The members of all the listed disks together. This keeps the lists to a few hundred megabytes. */
enum { MOST_DISK_ITEMS = 1 << 25 };

/* A center on its way around one member, the *pivot*. */
typedef struct disk_sweep {
  const rb_working_set *points;
  double gap;
  double vectors[3][3]; /* of the circle */
  rb_circle circle;
  rb_arcs arcs;
  size_t count;   /* of the members near the pivot */
  uint32_t *near; /* those, the pivot among them; a term's sum is a place in this list */
  rb_term *terms;
  double *inside; /* per near member, 1 while the disk holds it and else 0 */
} disk_sweep;

bool rb_has_disks(const rb_anywhere *anywhere, double gap) {
  return anywhere->space->coords == 2 && gap * MOST_NOISE_SHARE > anywhere->problem->noise &&
         (!rb_on_globe(anywhere->space) || gap < WIDEST_ON_GLOBE);
}

static bool begin_disk_sweep(const rb_working_set *points, double gap, disk_sweep *sweep) {
  const rb_anywhere *anywhere = points->anywhere;
  *sweep = (disk_sweep){
      .points = points, .gap = gap * (1 + DISK_WIDENING), .vectors = {{0}, {1, 0}, {0, 1}}};
  sweep->circle = (rb_circle){.dims = anywhere->dims,
                              .middle = sweep->vectors[0],
                              .across = sweep->vectors[1],
                              .up = sweep->vectors[2]};
  sweep->near = rb_alloc(anywhere->job, points->count, sizeof *sweep->near);
  sweep->terms = rb_alloc(anywhere->job, points->count, sizeof *sweep->terms);
  sweep->inside = rb_alloc(anywhere->job, points->count, sizeof *sweep->inside);
  return rb_ok(anywhere->job);
}

/* Puts the center at the angle 0 about a pivot. Members without a multiplier are left out. */
static bool sweep_around(disk_sweep *sweep, size_t pivot, const double *multipliers) {
  const rb_working_set *points = sweep->points;
  const rb_anywhere *anywhere = points->anywhere;
  const double *position = rb_member(points, pivot);
  rb_circle *circle = &sweep->circle;
  circle->radius = rb_circle_around(anywhere->space, position, sweep->gap, circle->middle);
  if (rb_on_globe(anywhere->space)) {
    rb_east_and_north(position, circle->across, circle->up);
  }
  double reach2 = rb_square(sweep->gap);
  size_t found = rb_points_within(anywhere->job, &points->tree, position, 4 * reach2, sweep->near);
  size_t term_count = 0;
  sweep->count = 0;
  for (size_t i = 0; i < found; i++) {
    uint32_t member = sweep->near[i];
    if (!multipliers || multipliers[member] > 0) {
      const double *other = rb_member(points, member);
      bool twin = rb_gap2(other, position, anywhere->dims) <= rb_square(TWIN_SHARE) * reach2;
      if (!twin) {
        sweep->terms[term_count++] =
            (rb_term){.position = other, .reach2 = reach2, .amount = 1, .sum = sweep->count};
      }
      sweep->inside[sweep->count] = twin;
      sweep->near[sweep->count++] = member;
    }
  }
  rb_spend(anywhere->job, 4 * found);
  return rb_cut_arcs(anywhere->job, circle, sweep->terms, term_count, sweep->inside, &sweep->arcs);
}

/* Lets each largest set be listed once. The centers that serve one largest set fill a region
 * bounded by arcs, and the sweep meets the set along each of them. Going around the region, the
 * outward direction passes the angle 0 only once: along one arc, or at the corner that ends it.
 * This says whether it is the arc between two ends. */
static bool is_first_side(const disk_sweep *sweep, const rb_arc_end *from, const rb_arc_end *to) {
  const rb_circle *circle = &sweep->circle;
  const double *leaver = rb_member(sweep->points, sweep->near[to->sum]);
  double outward[3] = {0};
  rb_place_at_turn(circle, to->angle, outward);
  for (size_t a = 0; a < circle->dims; a++) {
    outward[a] -= leaver[a];
  }
  rb_turn past_corner = rb_turn_of(rb_dot(outward, circle->across, circle->dims),
                                   rb_dot(outward, circle->up, circle->dims));
  return (rb_turn)(0 - from->angle) <= (rb_turn)(past_corner - from->angle);
}

typedef struct disk_list {
  rb_lists *disks;
  size_t list_room, item_room;
} disk_list;

static bool record_disk(const disk_sweep *sweep, disk_list *list) {
  rb_job *job = sweep->points->anywhere->job;
  rb_lists *disks = list->disks;
  size_t end = rb_item_count(disks);
  if (disks->count == list->list_room) {
    list->list_room *= 2;
    disks->starts = rb_resize(job, disks->starts, list->list_room + 1, sizeof *disks->starts);
  }
  if (end + sweep->count > list->item_room) {
    list->item_room = 2 * (end + sweep->count);
    disks->items = rb_resize(job, disks->items, list->item_room, sizeof *disks->items);
  }
  if (!rb_spend(job, 10 + sweep->count)) {
    return false;
  }
  /* A branch here would be hot and hard to predict, so a member outside is
   * written and overwritten. */
  for (size_t i = 0; i < sweep->count; i++) {
    disks->items[end] = sweep->near[i];
    end += sweep->inside[i] > 0;
  }
  disks->starts[++disks->count] = (uint32_t)end;
  return true;
}

/* Only rounding makes the list miss a disk, and seldom. The tests have it miss half of them. */
static bool skips_pivot(size_t pivot) {
  return rb_dev && rb_dev->all_large && pivot % 2 == 1;
}

/* Goes once around a pivot. The disk holds a largest set when one member has just come in and the
 * next event is that one leaves. */
static void record_largest_disks(disk_sweep *sweep, size_t pivot, disk_list *list) {
  const rb_arc_end *ends = sweep->arcs.ends;
  size_t count = sweep->arcs.count;
  if (count == 0) {
    record_disk(sweep, list);
  }
  for (size_t i = 0; i < count && rb_spend(sweep->points->anywhere->job, 6); i++) {
    const rb_arc_end *next = &ends[i + 1 < count ? i + 1 : 0];
    sweep->inside[ends[i].sum] += ends[i].amount;
    bool is_largest = ends[i].amount > 0 && next->amount < 0;
    if (is_largest && is_first_side(sweep, &ends[i], next) && !skips_pivot(pivot)) {
      record_disk(sweep, list);
    }
  }
}

bool rb_list_disks(const rb_working_set *points, double gap, rb_lists *disks) {
  rb_job *job = points->anywhere->job;
  disk_list list = {.disks = disks, .list_room = points->count + 1, .item_room = points->count};
  rb_lists_begin(job, list.list_room, list.item_room, disks);
  uint64_t mark = rb_mark(job);
  disk_sweep sweep;
  begin_disk_sweep(points, gap, &sweep);
  size_t pivot = 0;
  for (; pivot < points->count && rb_step_has_time(points->anywhere) &&
         rb_item_count(disks) < MOST_DISK_ITEMS && sweep_around(&sweep, pivot, NULL);
       pivot++) {
    record_largest_disks(&sweep, pivot, &list);
  }
  rb_free_since(job, mark);
  return pivot == points->count && rb_ok(job);
}

/* Scales the multipliers in the disk down to a total of 1, if they are above it.
 * Returns the total. */
static double cap_disk(const disk_sweep *sweep, double *multipliers) {
  double total = 0;
  for (size_t i = 0; i < sweep->count; i++) {
    total += sweep->inside[i] * multipliers[sweep->near[i]];
  }
  for (size_t i = 0; total > 1 && i < sweep->count; i++) {
    if (sweep->inside[i] > 0) {
      multipliers[sweep->near[i]] /= total;
    }
  }
  rb_spend(sweep->points->anywhere->job, 2 * sweep->count);
  return rb_min(total, 1);
}

bool rb_cap_multipliers(const rb_working_set *points, double gap, double *multipliers) {
  rb_job *job = points->anywhere->job;
  uint64_t mark = rb_mark(job);
  disk_sweep sweep;
  begin_disk_sweep(points, gap, &sweep);
  for (size_t pivot = 0; pivot < points->count && rb_spend(job, 1); pivot++) {
    if (multipliers[pivot] > 0 && sweep_around(&sweep, pivot, multipliers)) {
      double total = cap_disk(&sweep, multipliers);
      for (size_t i = 0; i < sweep.arcs.count && rb_spend(job, 3); i++) {
        const rb_arc_end *end = &sweep.arcs.ends[i];
        sweep.inside[end->sum] += end->amount;
        total += end->amount * multipliers[sweep.near[end->sum]];
        if (total > 1 + RB_MULTIPLIER_ROUNDING / 2) {
          total = cap_disk(&sweep, multipliers);
        }
      }
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
