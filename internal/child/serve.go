package child

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
)

// Native libraries print to standard output, so messages travel on descriptors of their own.
const requestFD, replyFD = 3, 4

// opPing is answered by every child, once it has loaded what it needs and begun to serve.
const opPing = "ping"

// Handler answers one request. Its error means that the system is broken; bad input belongs in the reply.
type Handler func(head json.RawMessage, parts [][]byte) (reply any, replyParts [][]byte, err error)

// Serve answers a parent's requests one at a time, and returns when the parent has gone.
func Serve(handlers map[string]Handler) error {
	requests, replies := bufio.NewReader(os.NewFile(requestFD, "requests")), os.NewFile(replyFD, "replies")
	for {
		request, parts, err := readMessage(requests, maxMessageBytes)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("this program is started by ficha, not by hand: %w", err)
		}
		reply, parts := answer(handlers, request, parts)
		if err := writeMessage(replies, reply, parts); err != nil {
			return err
		}
	}
}

func answer(handlers map[string]Handler, request envelope, parts [][]byte) (envelope, [][]byte) {
	if request.Op == opPing {
		return envelope{}, nil
	}
	handle, ok := handlers[request.Op]
	if !ok {
		return envelope{Error: "unknown operation " + request.Op + ": the executables are of different releases"}, nil
	}
	reply, parts, err := handle(request.Head, parts)
	if err != nil {
		return envelope{Error: err.Error()}, nil
	}
	head, err := json.Marshal(reply)
	if err != nil {
		return envelope{Error: err.Error()}, nil
	}
	return envelope{Head: head}, parts
}
