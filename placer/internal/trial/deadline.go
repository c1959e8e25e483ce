package trial

import (
	"context"
	"time"
)

// Deadline says when to stop.
type Deadline struct {
	// Soft ends at the time limit, and stops all work that only improves a result.
	Soft context.Context
	// Hard stops the work towards a first legal placement too. It ends when the caller cancels.
	Hard context.Context
}

// NewDeadline counts the limit from began. A limit of 0 is none.
func NewDeadline(ctx context.Context, began time.Time, limit time.Duration) (Deadline, context.CancelFunc) {
	if limit == 0 {
		return Deadline{Soft: ctx, Hard: ctx}, func() {}
	}
	soft, stop := context.WithDeadline(ctx, began.Add(limit))
	return Deadline{Soft: soft, Hard: ctx}, stop
}

// HaveFallback says that a legal placement exists, so that all work may stop at the time limit.
func (d *Deadline) HaveFallback() { d.Hard = d.Soft }

// Passed reports whether the time limit has been reached, or the caller has cancelled.
func (d *Deadline) Passed() bool { return d.Soft.Err() != nil }
