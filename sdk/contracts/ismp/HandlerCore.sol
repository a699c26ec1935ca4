// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {StateCommitment, StateMachineHeight} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {FrozenStatus} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {EthereumTrie} from "@polytope-labs/solidity-merkle-trees/src/EthereumTrie.sol";
import {MerkleMountainRange} from "@polytope-labs/solidity-merkle-trees/src/MerkleMountainRange.sol";
import {HostCore} from "./HostCore.sol";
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
    function handleFraudProof(HostCore host, bytes calldata first, bytes calldata second) external {
        IFraudVerifier(host.consensusClient()).verifyFraudProof(host.consensusState(), first, second);
        host.setFrozenState(FrozenStatus.All);
    }

    function vetoStateCommitment(HostCore host, StateMachineHeight calldata height) external {
        if (msg.sender != fisherman) revert NotFisherman();
        if (host.stateMachineCommitmentUpdateTime(height) == 0) revert StateCommitmentNotFound();
        host.deleteStateMachineCommitment(height, msg.sender);
    }

    /// The host's consensus client and its trusted state, if it may take an update.
    function _liveConsensus(HostCore host) internal view returns (address, bytes memory) {
        (FrozenStatus status, bool isExpired, address client, bytes memory trusted) = host.consensusView();
        _requireNotFrozen(status);
        if (isExpired) revert ConsensusClientExpired();
        return (client, trusted);
    }

    /// The hub's commitment at `height`, after the two checks with which every message call starts.
    function _usableCommitment(HostCore host, StateMachineHeight memory height)
        internal
        view
        returns (StateCommitment memory)
    {
        (FrozenStatus status, bool isChallengeOver, StateCommitment memory commitment) = host.commitmentView(height);
        _requireNotFrozen(status);
        if (!isChallengeOver) revert ChallengePeriodNotElapsed();
        return commitment;
    }

    /// The hub's state at `height`, against which timeouts are proven.
    function _hubState(HostCore host, StateMachineHeight memory height)
        internal
        view
        returns (StateCommitment memory state)
    {
        state = _usableCommitment(host, height);
        if (state.stateRoot == 0) revert StateCommitmentNotFound();
    }

    function _verifyLeaves(
        bytes32 root,
        bytes32[] memory multiproof,
        MerkleMountainRange.Leaf[] memory leaves,
        uint256 leafCount
    ) internal pure {
        if (root == 0) revert StateCommitmentNotFound();
        if (!MerkleMountainRange.VerifyProof(root, multiproof, leaves, leafCount)) revert InvalidProof();
    }

    function _verifyAbsent(bytes32 root, bytes[] memory proof, bytes memory key) internal pure {
        bytes[] memory keys = new bytes[](1);
        keys[0] = key;
        if (EthereumTrie.VerifyProof(root, proof, keys)[0].value.length != 0) revert InvalidProof();
    }

    function _requireNotFrozen(FrozenStatus status) private pure {
        if (status == FrozenStatus.Incoming || status == FrozenStatus.All) revert HostFrozen();
    }
}
