package order

import "context"

// NestedDissection orders g as MinimumDegree does, as one leaf.
func NestedDissection(ctx context.Context, g Graph, _, mostWork int) (perm []int32, work int) {
	return MinimumDegree(ctx, g, mostWork)
}
