package simd

func pullGo(points, force []Quad, start, pins []int32, weights []float32, reach float32, scratch []Quad) {
	inverse := 1 / reach
	for net, weight := range weights {
		members := pins[start[net]:start[net+1]]
		box := Nothing
		for _, pin := range members {
			box.Cover(&points[pin])
		}
		var sum Quad
		for i, pin := range members {
			p, s := &points[pin], &scratch[i]
			for lane := range s {
				near := max(1+(p[lane]-box[lane])*inverse, 0)
				near *= near
				s[lane] = near * near
				sum[lane] += s[lane]
			}
		}
		for lane := range sum {
			sum[lane] = weight / sum[lane]
		}
		for i, pin := range members {
			f, s := &force[pin], &scratch[i]
			for lane := range s {
				f[lane] += s[lane] * sum[lane]
			}
		}
	}
}

func spanGo(terms []Term, x, y float32) float32 {
	at := Point(x, y)
	var sum Quad
	for i := range terms {
		t := &terms[i]
		for lane := range sum {
			sum[lane] += max(t.Own[lane]+at[lane], t.Others[lane]) * t.Weight[lane]
		}
	}
	return (sum[0] + sum[2]) + (sum[1] + sum[3])
}

func toPointsGo(points []Quad, at []vec) {
	for i, p := range at {
		points[i] = Point(p.X, p.Y)
	}
}

func locateGo(patches []Patch, at []vec, scale, size vec) {
	inside := func(x, half, size float32) float32 {
		if x >= half {
			return min(x, size-half)
		}
		return half
	}
	for i, p := range at {
		patch := &patches[i]
		patch.X = inside(p.X*scale.X, patch.Half, size.X)
		patch.Y = inside(p.Y*scale.Y, patch.Half, size.Y)
	}
}

// cover is the first bin that the span around centre touches, and the covered length of it and the next two.
func cover(centre, half float32) (first int, share [3]float32) {
	low, high := centre-half, centre+half
	first = int(low)
	for i := range share {
		edge := float32(first + i)
		share[i] = max(min(high, edge+1)-max(low, edge), 0)
	}
	return first, share
}

func splatGo(patches []Patch, grid []float32, stride int) {
	for _, p := range patches {
		column, widths := cover(p.X, p.Half)
		row, high := cover(p.Y, p.Half)
		for j, h := range high {
			bins := grid[(row+j)*stride+column:][:3]
			for i, w := range widths {
				bins[i] += w * p.Density * h
			}
		}
	}
}

func gatherGo(patches []Patch, fieldX, fieldY []float32, stride int, out []vec) {
	for k, p := range patches {
		column, widths := cover(p.X, p.Half)
		row, high := cover(p.Y, p.Half)
		var x, y [3]float32
		for j, h := range high {
			at := (row+j)*stride + column
			for i := range widths {
				x[i] += fieldX[at+i] * h
				y[i] += fieldY[at+i] * h
			}
		}
		for i, w := range widths {
			x[i] *= w * p.Density
			y[i] *= w * p.Density
		}
		out[k] = vec{X: x[0] + x[2] + x[1], Y: y[0] + y[2] + y[1]}
	}
}

func butterflyGo(a, b []float32, before, after float32) {
	for i, x := range a {
		y := b[i] * before
		a[i], b[i] = x+y, (x-y)*after
	}
}

func eliminateGo(rows *[4][]float32, pivots, _ []Quad, gain float32) {
	var x, y Quad
	for i := range pivots {
		for k, row := range rows {
			x[k] = (row[i]*gain + x[k]) * pivots[i][k]
			row[i] = x[k]
		}
	}
	for i := len(pivots) - 1; i >= 0; i-- {
		for k, row := range rows {
			y[k] = row[i] + y[k]*pivots[i][k]
			row[i] = y[k]
		}
	}
}

func addGo(a, b []float32) {
	for i, y := range b {
		a[i] += y
	}
}

func differenceGo(out, a, b []float32, scale float32) {
	for i := range out {
		out[i] = (a[i] - b[i]) * scale
	}
}

func boundOthersGo(out, base *Quad, boxes []Quad, skip int) {
	*out = *base
	for i := range boxes {
		if i != skip {
			out.Cover(&boxes[i])
		}
	}
}

func steerGo(direction, push []vec, pull []Quad, wire, area []float32, b *Balance) (change float32) {
	for i, before := range direction {
		preconditioner := b.Wire*wire[i] + b.Area*area[i]
		now := vec{
			X: (b.Field*push[i].X - (pull[i][0] - pull[i][2])) / preconditioner,
			Y: (b.Field*push[i].Y - (pull[i][1] - pull[i][3])) / preconditioner,
		}
		direction[i] = now
		change += squaredDistance(now, before)
	}
	return change
}

func advanceGo(at, speed, direction []vec, m *Motion) (moved float32) {
	for i, before := range at {
		p, v := &at[i], &speed[i]
		p.X, v.X = Glide(p.X, v.X, m.Step*direction[i].X, m.Momentum, m.Low.X, m.High.X)
		p.Y, v.Y = Glide(p.Y, v.Y, m.Step*direction[i].Y, m.Momentum, m.Low.Y, m.High.Y)
		moved += squaredDistance(*p, before)
	}
	return moved
}

func squaredDistance(a, b vec) float32 { return (a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y) }
