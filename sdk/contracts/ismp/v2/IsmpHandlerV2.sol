// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {
    IntermediateState,
    StateCommitment,
    StateMachineHeight as Height
} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {GetRequestTimeout, PostRequestTimeout} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {StateMachineHeight} from "@hyperbridge/core-v2/contracts/interfaces/IConsensusV2.sol";
import {IHandlerV2} from "@hyperbridge/core-v2/contracts/interfaces/IHandlerV2.sol";
import {FeeMetadata, IHost} from "@hyperbridge/core-v2/contracts/interfaces/IHost.sol";
import {
    GetRequest,
    GetResponseLeaf,
    GetResponseMessage,
    GetTimeoutMessage,
    Message,
    PostRequest,
    PostRequestLeaf,
    PostRequestMessage,
    PostRequestTimeoutMessage
} from "@hyperbridge/core-v2/contracts/libraries/Message.sol";
import {StateMachine} from "@hyperbridge/core-v2/contracts/libraries/StateMachine.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {MerkleMountainRange as Mmr} from "@polytope-labs/solidity-merkle-trees/src/MerkleMountainRange.sol";
import {HandlerCore} from "../HandlerCore.sol";
import {HostCore} from "../HostCore.sol";
import {ValidatorSetClient} from "../ValidatorSetClient.sol";

/// The version 2 handler. Anyone may call it, and is recorded as the relayer.
/// Duplicates are checked just before each delivery: the batch, or a callback, may repeat a message.
contract IsmpHandlerV2 is IHandlerV2, HandlerCore, ERC165 {
    error BatchCallFailed(uint256 index, bytes reason);

    constructor(address fisherman_) HandlerCore(fisherman_) {}

    /// Runs calls to this handler in order, for the same sender. One failure undoes them all.
    function batchCall(bytes[] calldata calls) external {
        for (uint256 i = 0; i < calls.length; ++i) {
            // It calls only itself, and OpenZeppelin's Multicall cannot say which call failed.
            // solhint-disable-next-line avoid-low-level-calls
            (bool success, bytes memory reason) = address(this).delegatecall(calls[i]);
            if (!success) revert BatchCallFailed(i, reason);
        }
    }

    /// A proof that brings no news does nothing, so a batch survives losing the race to update.
    function handleConsensus(IHost host, bytes calldata proof) external {
        (address client, bytes memory trusted) = _liveConsensus(_core(host));
        // Any `IConsensusV2` will do. This type only has it return the structs that the host takes.
        (bytes memory state, IntermediateState[] memory states, uint256 nextSetId) =
            ValidatorSetClient(client).verify(trusted, proof);
        if (Bytes.equal(state, trusted)) return;
        _core(host).storeConsensusUpdate(state, states);
        if (nextSetId > 1) host.recordEpoch(nextSetId - 1, msg.sender);
    }

    function handlePostRequests(IHost host, PostRequestMessage calldata message) external {
        bytes32 root = _usableCommitment(_core(host), _height(message.proof.height)).overlayRoot;
        bytes memory here = StateMachine.evm(block.chainid);
        Mmr.Leaf[] memory leaves = new Mmr.Leaf[](message.requests.length);
        for (uint256 i = 0; i < leaves.length; ++i) {
            PostRequestLeaf memory leaf = message.requests[i];
            if (!Bytes.equal(leaf.request.dest, here)) revert InvalidMessageDestination();
            if (block.timestamp >= Message.timeout(leaf.request)) revert MessageTimedOut();
            leaves[i] = Mmr.Leaf(leaf.index, Message.hash(leaf.request));
        }
        _verifyLeaves(root, message.proof.multiproof, leaves, message.proof.leafCount);
        for (uint256 i = 0; i < leaves.length; ++i) {
            if (host.requestReceipts(leaves[i].hash) != address(0)) revert DuplicateMessage();
            host.dispatchIncoming(message.requests[i].request, msg.sender);
        }
    }

    /// There is no deadline here: once the hub has answered a GET, it cannot time out.
    function handleGetResponses(IHost host, GetResponseMessage calldata message) external {
        bytes32 root = _usableCommitment(_core(host), _height(message.proof.height)).overlayRoot;
        Mmr.Leaf[] memory leaves = new Mmr.Leaf[](message.responses.length);
        for (uint256 i = 0; i < leaves.length; ++i) {
            GetResponseLeaf memory leaf = message.responses[i];
            _sent(host, Message.hash(leaf.response.request));
            leaves[i] = Mmr.Leaf(leaf.index, Message.hash(leaf.response));
        }
        _verifyLeaves(root, message.proof.multiproof, leaves, message.proof.leafCount);
        for (uint256 i = 0; i < leaves.length; ++i) {
            GetResponseLeaf memory leaf = message.responses[i];
            bytes32 request = Message.hash(leaf.response.request);
            if (host.responseReceipts(request).relayer != address(0)) revert DuplicateMessage();
            host.dispatchIncoming(leaf.response, msg.sender);
        }
    }

    function handlePostRequestTimeouts(IHost host, PostRequestTimeoutMessage calldata message) external {
        StateCommitment memory hub = _hubState(_core(host), _height(message.height));
        for (uint256 i = 0; i < message.timeouts.length; ++i) {
            PostRequest memory request = message.timeouts[i];
            if (Message.timeout(request) > hub.timestamp) revert MessageNotTimedOut();
            bytes32 commitment = Message.hash(request);
            FeeMetadata memory metadata = _sent(host, commitment);
            _verifyAbsent(hub.stateRoot, message.proof, bytes.concat("RequestReceipts", commitment));
            host.dispatchTimeOut(PostRequestTimeout(request, msg.sender), metadata, commitment);
        }
    }

    function handleGetRequestTimeouts(IHost host, GetTimeoutMessage calldata message) external {
        StateCommitment memory hub = _hubState(_core(host), _height(message.height));
        for (uint256 i = 0; i < message.timeouts.length; ++i) {
            GetRequest memory request = message.timeouts[i];
            if (Message.timeout(request) > hub.timestamp) revert MessageNotTimedOut();
            bytes32 commitment = Message.hash(request);
            FeeMetadata memory metadata = _sent(host, commitment);
            _verifyAbsent(hub.stateRoot, message.proof, bytes.concat("ResponseReceipts", commitment));
            host.dispatchTimeOut(GetRequestTimeout(request, msg.sender), metadata, commitment);
        }
    }

    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == type(IHandlerV2).interfaceId || super.supportsInterface(id);
    }

    /// Reverts unless the host sent the request, and it has not timed out.
    function _sent(IHost host, bytes32 request) private view returns (FeeMetadata memory metadata) {
        metadata = host.requestCommitments(request);
        if (metadata.sender == address(0)) revert UnknownMessage();
    }

    function _core(IHost host) private pure returns (HostCore) {
        return HostCore(address(host));
    }

    /// The two packages declare the same struct, and to Solidity that makes two types.
    function _height(StateMachineHeight calldata at) private pure returns (Height memory) {
        return Height(at.stateMachineId, at.height);
    }
}
