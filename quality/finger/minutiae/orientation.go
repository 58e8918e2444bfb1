package minutiae

// findOrientation reads the direction across the ridges from the gradients.
func (c *canvas) findOrientation() {
	c.measure(c.ridges)
	c.addFlow(1)
	c.settleFlow()
}

// refineOrientation adds the gradients of the smoothed print, which findFrequency measured.
func (c *canvas) refineOrientation() {
	c.addFlow(refinedFlowWeight)
	c.settleFlow()
	c.findStraightness()
}

// addFlow adds the measured gradients to the flow. Their angles are doubled, so that opposite ones agree,
// and a cell's vector is as long as its gradients are parallel.
func (c *canvas) addFlow(weight float32) {
	for _, s := range c.inked {
		i := s.cell
		k := weight / (c.xx[i] + c.yy[i] + gradientFloor)
		c.flowX[i] += k * (c.xx[i] - c.yy[i])
		c.flowY[i] += k * 2 * c.xy[i]
	}
}

// settleFlow sets each cell's normal from the nearest surroundings that are clear enough to tell.
// It overwrites the moments.
func (c *canvas) settleFlow() {
	x, y, sumX, sumY := c.spare[0], c.spare[1], c.xx, c.yy
	copy(x, c.flowX)
	copy(y, c.flowY)
	c.blur(fine, x, y)
	for _, s := range c.inked {
		v := vector{x[s.cell], y[s.cell]}
		v = v.times(fineFlowWeight * ramp(v.length(), fineFlowLow, fineFlowHigh))
		sumX[s.cell], sumY[s.cell] = v.x, v.y
	}
	c.blur(medium, x, y)
	for _, s := range c.inked {
		v := vector{x[s.cell], y[s.cell]}
		c.coherence[s.cell] = v.length()
		sumX[s.cell] += v.x
		sumY[s.cell] += v.y
	}
	c.blur(coarse, x, y)
	for _, s := range c.inked {
		c.normal[s.cell] = vector{sumX[s.cell] + coarseFlowWeight*x[s.cell], sumY[s.cell] + coarseFlowWeight*y[s.cell]}.angle()
	}
}

// findStraightness measures how little the ridges bend around each cell: 1 where they are parallel.
func (c *canvas) findStraightness() {
	x, y, weight := c.spare[0], c.spare[1], c.spare[2]
	clear(x)
	clear(y)
	clear(weight)
	for _, s := range c.inked {
		v := unit[c.normal[s.cell]]
		x[s.cell], y[s.cell], weight[s.cell] = v.x, v.y, 1
	}
	c.blur(fine, x, y, weight)
	for _, s := range c.inked {
		c.straightness[s.cell] = vector{x[s.cell], y[s.cell]}.length() / weight[s.cell]
	}
}
