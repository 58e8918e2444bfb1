package wsq

import "sync"

// maxPooledSamples keeps the buffers of a slap, but not those of a whole card.
const maxPooledSamples = 8 << 20

// workspace holds the large buffers of one call, so that the next call allocates only its result.
type workspace struct {
	arena []float32
	// wanted is how much of the arena this call has asked for, which may be more than there is.
	wanted int

	bits    []byte
	tokens  []token
	decoder huffmanDecoder
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func borrowWorkspace() *workspace { return workspaces.Get().(*workspace) }

func (ws *workspace) release() {
	if ws.wanted > maxPooledSamples {
		return
	}
	if ws.wanted > len(ws.arena) {
		ws.arena = make([]float32, ws.wanted)
	}
	ws.wanted = 0
	workspaces.Put(ws)
}

// samples returns n values that hold whatever an earlier call left.
func (ws *workspace) samples(n int) []float32 {
	start := ws.wanted
	ws.wanted += n
	if ws.wanted > len(ws.arena) {
		return make([]float32, n)
	}
	return ws.arena[start:ws.wanted:ws.wanted]
}
