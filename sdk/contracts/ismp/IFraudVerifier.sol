// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// A consensus client that can tell when its validators have finalized two rival blocks.
interface IFraudVerifier {
    /// Reverts unless both are validly signed, and conflict.
    function verifyFraudProof(bytes calldata trustedState, bytes calldata first, bytes calldata second) external view;
}
