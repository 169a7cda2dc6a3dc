/* The choice within one swap: which center should move to which place near an uncovered point.
 *
 * All that a place wins or loses is a list of *stakes*. A stake is a ball and an amount, paid into
 * one of a few accounts if the place is in the ball. The worth of moving a center there is the sum
 * of three accounts: the gain, the cost of rivals to its color, and its own. */
#ifndef RB_BID_H
#define RB_BID_H

#include "layout/solver.h"

enum {
  RB_GAIN,                           /* the weight of uncovered members */
  RB_EVICTIONS,                      /* plus a color: less the losses of the rivals in its way */
  RB_FIRST_BIDDER = RB_EVICTIONS + 2 /* less what a center loses by leaving, plus what it regains */
};

typedef struct rb_stake {
  const double *position;
  double reach2;
  double amount;
  size_t account;
} rb_stake;

typedef struct rb_bidding {
  rb_solver *solver;
  const double *layout;
  const double *point; /* which the place must cover */
  double target2;
  rb_stake *stakes;
  size_t stake_count;
  double *accounts; /* before any stake is paid */
  uint32_t *slots;  /* per bidder's account, its center */
  size_t account_count;

  /* The best bid so far. */
  double worth;
  size_t winner;
  double *place;

  void *scratch;
  size_t scratch_size;
} rb_bidding;

/* Tries sites within the target of the point. */
void rb_bid_on_sites(rb_bidding *bidding);

/* Tries every place on a circle whose radius is the target, around the point. In the plane and on
 * the globe there is just one such circle. */
void rb_bid_on_circle(rb_bidding *bidding);

/* Room that lasts until the next call. */
static inline void *rb_bid_scratch(rb_bidding *bidding, size_t size) {
  if (size > bidding->scratch_size) {
    bidding->scratch_size = 2 * size;
    bidding->scratch =
        rb_resize(bidding->solver->instance->job, bidding->scratch, bidding->scratch_size, 1);
  }
  return rb_ok(bidding->solver->instance->job) ? bidding->scratch : NULL;
}

/* Takes the best bid for one place, whose account i is accounts[i * stride], if it is the best so
 * far. The caller then records the place. */
static inline bool rb_take_bid(rb_bidding *bidding, const double *accounts, size_t stride) {
  double shared[2] = {accounts[RB_GAIN * stride] + accounts[RB_EVICTIONS * stride],
                      accounts[RB_GAIN * stride] + accounts[(RB_EVICTIONS + 1) * stride]};
  size_t first_blue = bidding->solver->instance->first[REDBLUE_BLUE];
  bool taken = false;
  for (size_t account = RB_FIRST_BIDDER; account < bidding->account_count; account++) {
    double worth = shared[bidding->slots[account] >= first_blue] + accounts[account * stride];
    if (worth > bidding->worth) {
      bidding->worth = worth;
      bidding->winner = bidding->slots[account];
      taken = true;
    }
  }
  return taken;
}

#endif
