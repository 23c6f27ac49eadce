package order

import (
	"math"
	"math/bits"
)

// bucketCount is the number of priorities in a bucketQueue: a bit for each in 64 words.
const bucketCount = 64 * 64

// bucketQueue yields the node in the lowest bucket, last in first out, and does everything in constant time.
type bucketQueue struct {
	links   []link
	head    [bucketCount]int32 // valid where the bucket's bit is set
	used    [64]uint64
	summary uint64 // which words of used are not zero
}

// link is a node's place in its bucket's list. The bucket is none for a node outside the queue.
type link struct{ next, previous, bucket int32 }

// reset empties the queue, for nodes below n.
func (q *bucketQueue) reset(n int) {
	q.links = resized(q.links, n)
	for v := range q.links {
		q.links[v].bucket = none
	}
	q.used, q.summary = [64]uint64{}, 0
}

// logBucket maps a score in [0, 2⁶³) to a bucket, with 64 buckets to each doubling.
func logBucket(score float32) int32 {
	return int32(math.Float32bits(score+1)>>17) - 127<<6
}

func (q *bucketQueue) empty() bool { return q.summary == 0 }

// lowest returns the first node of the lowest bucket of a queue that is not empty.
func (q *bucketQueue) lowest() int32 {
	word := bits.TrailingZeros64(q.summary) & 63
	return q.head[word<<6|bits.TrailingZeros64(q.used[word])&63]
}

// insert adds a node that is outside the queue.
func (q *bucketQueue) insert(v, bucket int32) {
	word, bit := bucket>>6&63, uint64(1)<<(bucket&63)
	next := int32(none)
	if q.used[word]&bit != 0 {
		next = q.head[bucket]
		q.links[next].previous = v
	}
	q.links[v] = link{next, none, bucket}
	q.head[bucket] = v
	q.used[word] |= bit
	q.summary |= 1 << word
}

// remove takes v out, if it is in the queue.
func (q *bucketQueue) remove(v int32) {
	l := q.links[v]
	if l.bucket == none {
		return
	}
	q.links[v].bucket = none
	if l.next != none {
		q.links[l.next].previous = l.previous
	}
	switch {
	case l.previous != none:
		q.links[l.previous].next = l.next
	case l.next != none:
		q.head[l.bucket] = l.next
	default:
		word := l.bucket >> 6 & 63
		if q.used[word] &^= 1 << (l.bucket & 63); q.used[word] == 0 {
			q.summary &^= 1 << word
		}
	}
}

// update moves a node of the queue to a bucket.
func (q *bucketQueue) update(v, bucket int32) {
	if q.links[v].bucket != bucket {
		q.remove(v)
		q.insert(v, bucket)
	}
}

// drop empties a queue that holds no nodes but these.
func (q *bucketQueue) drop(nodes []int32) {
	for _, v := range nodes {
		q.links[v].bucket = none
	}
	q.used, q.summary = [64]uint64{}, 0
}

// resized returns a slice of length n, in the memory of s if it fits. Its contents are arbitrary.
func resized[T int32 | uint8 | link | node | edge | backlog](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}
