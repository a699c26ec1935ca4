// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IConsensus, IntermediateState, StateCommitment} from "@hyperbridge/core/contracts/interfaces/IConsensus.sol";
import {IConsensusV2} from "@hyperbridge/core-v2/contracts/interfaces/IConsensusV2.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {IFraudVerifier} from "./IFraudVerifier.sol";

/// Follows the hub by the signatures of more than two thirds of its validators. It keeps no state:
/// the host holds the trusted state and passes it in.
contract ValidatorSetClient is IConsensus, IFraudVerifier, ERC165 {
    struct TrustedState {
        string stateMachine;
        uint256 setId;
        address[] validators;
        uint256 latestHeight;
    }

    /// A set's signed word on who follows it.
    struct Handover {
        address[] validators;
        bytes[] signatures;
    }

    struct SignedHeader {
        bytes header;
        bytes[] signatures;
    }

    struct Header {
        uint256 height;
        uint256 timestamp;
        bytes32 parentHash;
        bytes32 overlayRoot;
        bytes32 stateRoot;
        bytes32 callHash;
    }

    /// The number in the hub's state machine id.
    uint256 public immutable hubId;

    /// A decoder skips padding, so without this a proof would have bytes that anyone could change.
    error NonCanonicalProof();
    error StaleHeight();
    error NotEnoughSignatures();
    /// The signer is not in the set, or is out of the set's order, which a repeat also is.
    error UnknownSigner(address signer);
    error HeadersDoNotConflict();

    constructor(uint256 hubId_) {
        hubId = hubId_;
    }

    function verifyConsensus(bytes calldata trustedState, bytes calldata proof)
        external
        view
        returns (bytes memory state, IntermediateState[] memory states)
    {
        (state, states,) = verify(trustedState, proof);
        if (states.length == 0) revert StaleHeight();
    }

    function verifyFraudProof(bytes calldata trustedState, bytes calldata first, bytes calldata second) external pure {
        TrustedState memory state = abi.decode(trustedState, (TrustedState));
        Header memory a = _verifyHeader(state, _decodeSigned(first));
        Header memory b = _verifyHeader(state, _decodeSigned(second));
        if (a.height != b.height || keccak256(abi.encode(a)) == keccak256(abi.encode(b))) revert HeadersDoNotConflict();
    }

    /// Version 2's entry, in which a stale proof changes nothing. It also gives the next set's id.
    function verify(bytes calldata trustedState, bytes calldata proof)
        public
        view
        returns (bytes memory, IntermediateState[] memory states, uint256 nextSetId)
    {
        TrustedState memory state = abi.decode(trustedState, (TrustedState));
        (Handover[] memory handovers, SignedHeader memory signed) = abi.decode(proof, (Handover[], SignedHeader));
        if (keccak256(proof) != keccak256(abi.encode(handovers, signed))) revert NonCanonicalProof();
        for (uint256 i = 0; i < handovers.length; ++i) _handOver(state, handovers[i]);

        Header memory header = _verifyHeader(state, signed);
        if (header.height <= state.latestHeight) return (trustedState, states, 0);
        state.latestHeight = header.height;

        states = new IntermediateState[](1);
        states[0] = IntermediateState(
            hubId, header.height, StateCommitment(header.timestamp, header.overlayRoot, header.stateRoot)
        );
        return (abi.encode(state), states, state.setId + 1);
    }

    function supportsInterface(bytes4 id) public view override returns (bool) {
        bool isClient = id == type(IConsensus).interfaceId || id == type(IConsensusV2).interfaceId;
        return isClient || super.supportsInterface(id);
    }

    function _decodeSigned(bytes calldata encoded) private pure returns (SignedHeader memory signed) {
        signed = abi.decode(encoded, (SignedHeader));
        if (keccak256(encoded) != keccak256(abi.encode(signed))) revert NonCanonicalProof();
    }

    function _handOver(TrustedState memory state, Handover memory handover) private pure {
        _verifyVote(state, "crossyard.handover", abi.encode(handover.validators), handover.signatures);
        state.validators = handover.validators;
        ++state.setId;
    }

    function _verifyHeader(TrustedState memory state, SignedHeader memory signed) private pure returns (Header memory) {
        _verifyVote(state, "crossyard.finality", signed.header, signed.signatures);
        return abi.decode(signed.header, (Header));
    }

    function _verifyVote(TrustedState memory state, string memory topic, bytes memory subject, bytes[] memory votes)
        private
        pure
    {
        address[] memory validators = state.validators;
        if (votes.length * 3 <= validators.length * 2) revert NotEnoughSignatures();
        bytes32 digest = keccak256(abi.encode(topic, state.stateMachine, state.setId, keccak256(subject)));
        uint256 next = 0;
        for (uint256 i = 0; i < votes.length; ++i) {
            address signer = ECDSA.recover(digest, votes[i]);
            while (next < validators.length && validators[next] != signer) ++next;
            if (next == validators.length) revert UnknownSigner(signer);
            ++next;
        }
    }
}
