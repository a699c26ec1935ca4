// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IConsensus, IntermediateState, StateCommitment} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {IHandler} from "@hyperbridge/core/contracts/interfaces/IHandler.sol";
import {FeeMetadata, IHost} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {
    GetRequest,
    GetResponse,
    GetResponseLeaf,
    GetResponseMessage,
    GetTimeoutMessage,
    Message,
    PostRequest,
    PostRequestLeaf,
    PostRequestMessage,
    PostRequestTimeoutMessage,
    PostResponse,
    PostResponseLeaf,
    PostResponseMessage,
    PostResponseTimeoutMessage,
    Proof
} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {StateMachine} from "@hyperbridge/core/contracts/libraries/StateMachine.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MerkleMountainRange as Mmr} from "@polytope-labs/solidity-merkle-trees/src/MerkleMountainRange.sol";
import {HandlerCore} from "../HandlerCore.sol";
import {IsmpHost} from "./IsmpHost.sol";
import {PackedFields} from "./PackedFields.sol";

/// The version 1 handler. Anyone may call it, and is recorded as the relayer.
/// Duplicates are checked again just before each delivery: the batch, or a callback, may repeat a message.
contract IsmpHandler is IHandler, HandlerCore, ERC165 {
    constructor(address fisherman_) HandlerCore(fisherman_) {}

    function handleConsensus(IHost host, bytes calldata proof) external {
        (address client, bytes memory trusted) = _liveConsensus(_ours(host));
        (bytes memory state, IntermediateState[] memory states) = IConsensus(client).verifyConsensus(trusted, proof);
        _ours(host).storeConsensusUpdate(state, states);
    }

    function handlePostRequests(IHost host, PostRequestMessage calldata message) external {
        bytes32 root = _usableCommitment(_ours(host), message.proof.height).overlayRoot;
        bytes memory here = StateMachine.evm(block.chainid);
        Mmr.Leaf[] memory leaves = new Mmr.Leaf[](message.requests.length);
        for (uint256 i = 0; i < leaves.length; ++i) {
            PostRequestLeaf memory leaf = message.requests[i];
            if (!Bytes.equal(leaf.request.dest, here)) revert InvalidMessageDestination();
            if (block.timestamp >= Message.timeout(leaf.request)) revert MessageTimedOut();
            PackedFields.requireWellFormed(leaf.request);
            leaves[i] = _leaf(message.proof, leaf.index, leaf.kIndex, Message.hash(leaf.request));
            if (host.requestReceipts(leaves[i].hash) != address(0)) revert DuplicateMessage();
        }
        _verifyLeaves(root, message.proof.multiproof, leaves, message.proof.leafCount);
        for (uint256 i = 0; i < leaves.length; ++i) {
            PostRequest memory request = message.requests[i].request;
            // By nonce, because a response's leaf also reads as its request with a longer body.
            if (_ours(host).nonceAccepted(request.source, request.nonce)) revert DuplicateMessage();
            host.dispatchIncoming(request, msg.sender);
        }
    }

    function handlePostResponses(IHost host, PostResponseMessage calldata message) external {
        bytes32 root = _usableCommitment(_ours(host), message.proof.height).overlayRoot;
        Mmr.Leaf[] memory leaves = new Mmr.Leaf[](message.responses.length);
        for (uint256 i = 0; i < leaves.length; ++i) {
            PostResponseLeaf memory leaf = message.responses[i];
            if (block.timestamp >= Message.timeout(leaf.response)) revert MessageTimedOut();
            bytes32 request = Message.hash(leaf.response.request);
            if (!_isPending(host, request, abi.encode(leaf.response.request))) revert InvalidProof();
            _requireUnanswered(host, request);
            leaves[i] = _leaf(message.proof, leaf.index, leaf.kIndex, Message.hash(leaf.response));
        }
        _verifyLeaves(root, message.proof.multiproof, leaves, message.proof.leafCount);
        for (uint256 i = 0; i < leaves.length; ++i) {
            PostResponse memory response = message.responses[i].response;
            _requireUnanswered(host, Message.hash(response.request));
            host.dispatchIncoming(response, msg.sender);
        }
    }

    /// There is no deadline here: once the hub has answered a GET, it cannot time out.
    function handleGetResponses(IHost host, GetResponseMessage calldata message) external {
        bytes32 root = _usableCommitment(_ours(host), message.proof.height).overlayRoot;
        Mmr.Leaf[] memory leaves = new Mmr.Leaf[](message.responses.length);
        for (uint256 i = 0; i < leaves.length; ++i) {
            GetResponseLeaf memory leaf = message.responses[i];
            bytes32 request = Message.hash(leaf.response.request);
            if (!_isPending(host, request, abi.encode(leaf.response.request))) revert UnknownMessage();
            _requireUnanswered(host, request);
            PackedFields.requireWellFormed(leaf.response);
            leaves[i] = _leaf(message.proof, leaf.index, leaf.kIndex, Message.hash(leaf.response));
        }
        _verifyLeaves(root, message.proof.multiproof, leaves, message.proof.leafCount);
        for (uint256 i = 0; i < leaves.length; ++i) {
            GetResponse memory response = message.responses[i].response;
            _requireUnanswered(host, Message.hash(response.request));
            host.dispatchIncoming(response, msg.sender);
        }
    }

    function handlePostRequestTimeouts(IHost host, PostRequestTimeoutMessage calldata message) external {
        StateCommitment memory hub = _hubState(_ours(host), message.height);
        for (uint256 i = 0; i < message.timeouts.length; ++i) {
            PostRequest memory request = message.timeouts[i];
            if (Message.timeout(request) > hub.timestamp) revert MessageNotTimedOut();
            bytes32 commitment = Message.hash(request);
            FeeMetadata memory metadata = host.requestCommitments(commitment);
            if (!_isKnown(host, metadata, commitment, abi.encode(request))) revert UnknownMessage();
            _verifyAbsent(hub.stateRoot, message.proof, bytes.concat("RequestReceipts", commitment));
            host.dispatchTimeOut(request, metadata, commitment);
        }
    }

    function handlePostResponseTimeouts(IHost host, PostResponseTimeoutMessage calldata message) external {
        StateCommitment memory hub = _hubState(_ours(host), message.height);
        for (uint256 i = 0; i < message.timeouts.length; ++i) {
            PostResponse memory response = message.timeouts[i];
            if (Message.timeout(response) > hub.timestamp) revert MessageNotTimedOut();
            bytes32 commitment = Message.hash(response);
            FeeMetadata memory metadata = host.responseCommitments(commitment);
            if (!_isKnown(host, metadata, commitment, abi.encode(response))) revert UnknownMessage();
            // The hub files a response's receipt under its request.
            bytes memory key = bytes.concat("ResponseReceipts", Message.hash(response.request));
            _verifyAbsent(hub.stateRoot, message.proof, key);
            host.dispatchTimeOut(response, metadata, commitment);
        }
    }

    function handleGetRequestTimeouts(IHost host, GetTimeoutMessage calldata message) external {
        StateCommitment memory hub = _hubState(_ours(host), message.height);
        for (uint256 i = 0; i < message.timeouts.length; ++i) {
            GetRequest memory request = message.timeouts[i];
            if (Message.timeout(request) > hub.timestamp) revert MessageNotTimedOut();
            bytes32 commitment = Message.hash(request);
            FeeMetadata memory metadata = host.requestCommitments(commitment);
            if (!_isKnown(host, metadata, commitment, abi.encode(request))) revert UnknownMessage();
            _verifyAbsent(hub.stateRoot, message.proof, bytes.concat("RequestReceipts", commitment));
            host.dispatchTimeOut(request, metadata, commitment);
        }
    }

    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == type(IHandler).interfaceId || super.supportsInterface(id);
    }

    function _requireUnanswered(IHost host, bytes32 request) private view {
        if (host.responseReceipts(request).relayer != address(0)) revert DuplicateMessage();
    }

    function _isPending(IHost host, bytes32 request, bytes memory encoded) private view returns (bool) {
        return _isKnown(host, host.requestCommitments(request), request, encoded);
    }

    /// Whether the host sent this very message, with each field ending where it does here.
    function _isKnown(IHost host, FeeMetadata memory metadata, bytes32 commitment, bytes memory encoded)
        private
        view
        returns (bool)
    {
        return metadata.sender != address(0) && _ours(host).messageDigests(commitment) == keccak256(encoded);
    }

    /// `kIndex` is a leaf's place under its peak, whose height is the top bit in which index and count differ.
    function _leaf(Proof memory proof, uint256 index, uint256 kIndex, bytes32 commitment)
        private
        pure
        returns (Mmr.Leaf memory)
    {
        if (kIndex != index % (1 << Math.log2(index ^ proof.leafCount))) revert InvalidProof();
        return Mmr.Leaf(index, commitment);
    }

    function _ours(IHost host) private pure returns (IsmpHost) {
        return IsmpHost(payable(address(host)));
    }
}
