package survey

// findContact marks what the finger touched: the textured cells near ridges, in the patch with most ridges, and the smudges that they enclose.
func (g *grid) findContact() {
	for i := range g.all {
		g.all[i].contact = false
	}
	for _, i := range g.largestPatch(g.spread()) {
		g.all[i].contact = true
	}
	g.fillGaps()
}

// markTextured marks the cells that vary about as much as the ridged ones, and returns the share of them that are ridged.
func (g *grid) markTextured() (purity float64) {
	var deviations []float32
	for _, c := range g.all {
		if c.ridged {
			deviations = append(deviations, c.deviation)
		}
	}
	if len(deviations) == 0 {
		return 0
	}
	least, textured := texturedShare*median(deviations), 0
	for i, c := range g.all {
		if g.all[i].textured = c.ridged || c.deviation >= least; g.all[i].textured {
			textured++
		}
	}
	return float64(len(deviations)) / float64(textured)
}

// spread returns the ridged cells and those that a short path of textured ones leads to.
func (g *grid) spread() []bool {
	touched := make([]bool, len(g.all))
	queue := make([]int, 0, len(g.all))
	for i, c := range g.all {
		if c.ridged {
			touched[i], queue = true, append(queue, i)
		}
	}
	var buffer [8]int
	for range contactReach {
		front := queue
		queue = queue[len(queue):]
		for _, i := range front {
			for _, j := range g.neighbours(buffer[:0], i) {
				if !touched[j] && g.all[j].textured {
					touched[j], queue = true, append(queue, j)
				}
			}
		}
	}
	return touched
}

// largestPatch returns the connected cells with the most ridges among them. It clears touched.
func (g *grid) largestPatch(touched []bool) (largest []int) {
	patch, most := make([]int, 0, len(g.all)), 0
	var buffer [8]int
	for first := range touched {
		if !touched[first] {
			continue
		}
		touched[first], patch = false, append(patch[len(patch):], first)
		ridged := 0
		for next := 0; next < len(patch); next++ {
			if g.all[patch[next]].ridged {
				ridged++
			}
			for _, j := range g.neighbours(buffer[:0], patch[next]) {
				if touched[j] {
					touched[j], patch = false, append(patch, j)
				}
			}
		}
		if ridged > most {
			largest, most = patch, ridged
		}
	}
	return largest
}

// fillGaps adds the cells that have contact on both sides, in their row or in their column.
func (g *grid) fillGaps() {
	for row := range g.rows {
		g.fillLine(row*g.columns, 1, g.columns)
	}
	for column := range g.columns {
		g.fillLine(column, g.columns, g.rows)
	}
}

func (g *grid) fillLine(first, step, n int) {
	last := first + (n-1)*step
	for first <= last && !g.all[first].contact {
		first += step
	}
	for last > first && !g.all[last].contact {
		last -= step
	}
	for i := first; i <= last; i += step {
		g.all[i].contact = true
	}
}
