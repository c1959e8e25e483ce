package timing

import (
	"cmp"
	"slices"
)

// WorstNets returns the most critical nets of the Problem in the last update, the worst first, and their slacks. share
// is the fraction of the constrained nets to return: 0.1 gives the worst 10%.
func (t *Timer) WorstNets(share float64) (nets []int32, slacks []float32) {
	t.findRequireds()
	worstSlack := slices.Repeat([]float32{infinity}, t.problemNets)
	stageOf := t.nodeStages()
	for node := range int32(t.nodeCount()) {
		if len(t.fanin(node)) == 0 {
			continue
		}
		if s := &t.stages[stageOf[node]]; !s.ideal {
			net := t.originalNet[s.net]
			worstSlack[net] = smaller(worstSlack[net], t.slackAt(node, t.requireds[node]))
		}
	}
	for net, slack := range worstSlack {
		if slack < infinity/2 {
			nets = append(nets, int32(net))
		}
	}
	slices.SortFunc(nets, func(a, b int32) int { return cmp.Or(cmp.Compare(worstSlack[a], worstSlack[b]), cmp.Compare(a, b)) })
	nets = nets[:int(share*float64(len(nets)))]
	for _, net := range nets {
		slacks = append(slacks, worstSlack[net])
	}
	return nets, slacks
}
