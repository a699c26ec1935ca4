// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {
    IConsensus,
    IntermediateState,
    StateCommitment,
    StateMachineHeight
} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {IHost} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {FrozenStatus} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {EthereumTrie} from "@polytope-labs/solidity-merkle-trees/src/EthereumTrie.sol";
import {MerkleMountainRange} from "@polytope-labs/solidity-merkle-trees/src/MerkleMountainRange.sol";
import {IFraudVerifier} from "./IFraudVerifier.sol";

/// Consensus, and proofs against the hub's commitments, which are the same in every version.
abstract contract HandlerCore {
    /// The one account that may veto a commitment.
    address public immutable fisherman;

    error HostFrozen();
    error ConsensusClientExpired();
    error ChallengePeriodNotElapsed();
    error StateCommitmentNotFound();
    error InvalidProof();
    error InvalidMessageDestination();
    error MessageTimedOut();
    error MessageNotTimedOut();
    error DuplicateMessage();
    error UnknownMessage();
    error NotFisherman();

    constructor(address fisherman_) {
        fisherman = fisherman_;
    }

    /// Freezes a host whose consensus client accepts two rival headers. Its admin can thaw it.
    function handleFraudProof(IHost host, bytes calldata first, bytes calldata second) external {
        IFraudVerifier(host.consensusClient()).verifyFraudProof(host.consensusState(), first, second);
        host.setFrozenState(FrozenStatus.All);
    }

    function vetoStateCommitment(IHost host, StateMachineHeight calldata height) external {
        if (msg.sender != fisherman) revert NotFisherman();
        if (host.stateMachineCommitmentUpdateTime(height) == 0) revert StateCommitmentNotFound();
        host.deleteStateMachineCommitment(height, msg.sender);
    }

    function _updateConsensus(IHost host, bytes calldata proof) internal {
        _requireNotFrozen(host);
        if (block.timestamp - host.consensusUpdateTime() >= host.unStakingPeriod()) revert ConsensusClientExpired();

        (bytes memory state, IntermediateState[] memory states) =
            IConsensus(host.consensusClient()).verifyConsensus(host.consensusState(), proof);
        host.storeConsensusState(state);
        for (uint256 i = 0; i < states.length; ++i) {
            IntermediateState memory next = states[i];
            uint256 latest = host.latestStateMachineHeight(next.stateMachineId);
            if (latest == 0 || next.height <= latest) continue;
            host.storeStateMachineCommitment(StateMachineHeight(next.stateMachineId, next.height), next.commitment);
        }
    }

    /// The two checks with which every message call starts.
    function _requireUsable(IHost host, StateMachineHeight memory height) internal {
        _requireNotFrozen(host);
        uint256 period = host.challengePeriod();
        if (period != 0 && block.timestamp - host.stateMachineCommitmentUpdateTime(height) < period) {
            revert ChallengePeriodNotElapsed();
        }
    }

    function _verifyLeaves(
        IHost host,
        StateMachineHeight memory height,
        bytes32[] memory multiproof,
        MerkleMountainRange.Leaf[] memory leaves,
        uint256 leafCount
    ) internal {
        bytes32 root = host.stateMachineCommitment(height).overlayRoot;
        if (root == 0) revert StateCommitmentNotFound();
        if (!MerkleMountainRange.VerifyProof(root, multiproof, leaves, leafCount)) revert InvalidProof();
    }

    /// The hub's state at `height`, against which timeouts are proven.
    function _hubState(IHost host, StateMachineHeight memory height) internal returns (StateCommitment memory state) {
        _requireUsable(host, height);
        state = host.stateMachineCommitment(height);
        if (state.stateRoot == 0) revert StateCommitmentNotFound();
    }

    function _verifyAbsent(bytes32 root, bytes[] memory proof, bytes memory key) internal pure {
        bytes[] memory keys = new bytes[](1);
        keys[0] = key;
        if (EthereumTrie.VerifyProof(root, proof, keys)[0].value.length != 0) revert InvalidProof();
    }

    function _requireNotFrozen(IHost host) private view {
        FrozenStatus status = host.frozen();
        if (status == FrozenStatus.Incoming || status == FrozenStatus.All) revert HostFrozen();
    }
}
