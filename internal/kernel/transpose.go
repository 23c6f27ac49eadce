package kernel

// rowPart is a side made of a range of the matrix's rows.
type rowPart struct {
	*outline
	first int // of that range
}

func (b *builder) fillRows(parts []rowPart, columns *outline) {
	buckets := b.sortIntoBlocks(parts, columns)
	for _, part := range parts {
		b.fill(part.outline, columns.length, func(d *draft, block *Block) {
			for _, e := range buckets[block.number] {
				j := columns.Order[e.position]
				k := b.a.Indptr[j] + int(e.k)
				i := b.a.Ind[k]
				d.add(int(part.positions[i-part.first]), e.position, b.scaled(i, j, b.a.Data[k]))
			}
		})
		buckets = buckets[len(part.blocks):]
	}
}

// reference names the k-th entry of the column at a position.
type reference struct{ position, k int32 }

// sortIntoBlocks lists the entries of each block of the parts, in the order of the columns. It is a counting sort,
// in which each block of columns has its own range of every list.
func (b *builder) sortIntoBlocks(parts []rowPart, columns *outline) (buckets [][]reference) {
	bucketOf := make([]int32, b.a.J)
	for _, part := range parts {
		for k := range part.blocks {
			for _, i := range part.rowsOf(&part.blocks[k]) {
				bucketOf[part.first+int(i)] = int32(len(buckets))
			}
			buckets = append(buckets, nil)
		}
	}
	next := make([][]int, len(columns.blocks)) // by block of columns and bucket: a count, and then where its next entry goes
	b.each(len(next), func(_, c int) {
		counts := make([]int, len(buckets))
		for _, j := range columns.rowsOf(&columns.blocks[c]) {
			for _, i := range b.column(j) {
				counts[bucketOf[i]]++
			}
		}
		next[c] = counts
	})
	all, end := allocate[reference](len(b.a.Ind)), 0
	for bucket := range buckets {
		start := end
		for _, counts := range next {
			counts[bucket], end = end, end+counts[bucket]
		}
		buckets[bucket] = all[start:end]
	}
	b.each(len(next), func(_, c int) {
		block, next := &columns.blocks[c], next[c]
		for place, j := range columns.rowsOf(block) {
			for k, i := range b.column(j) {
				all[next[bucketOf[i]]] = reference{int32(block.From + place), int32(k)}
				next[bucketOf[i]]++
			}
		}
	})
	return buckets
}
