package timing

import (
	"cmp"
	"slices"
)

// WorstNets lists the share of the Problem's nets that has the least slack in the last update, the worst first.
func (t *Timer) WorstNets(share float64) (nets []int32, slacks []float32) {
	t.findDeadlines()
	least, stageOf := slices.Repeat([]float32{-never}, t.problemNets), t.nodeStages()
	for node := range int32(t.nodes()) {
		if len(t.edgesOf(node)) == 0 {
			continue
		}
		if s := &t.stages[stageOf[node]]; !s.ideal {
			net := t.givenNet[s.net]
			least[net] = smaller(least[net], t.slackAt(node, t.deadlines[node]))
		}
	}
	for net, slack := range least {
		if slack < -never/2 {
			nets = append(nets, int32(net))
		}
	}
	slices.SortFunc(nets, func(a, b int32) int { return cmp.Or(cmp.Compare(least[a], least[b]), cmp.Compare(a, b)) })
	nets = nets[:int(share*float64(len(nets)))]
	for _, net := range nets {
		slacks = append(slacks, least[net])
	}
	return nets, slacks
}
