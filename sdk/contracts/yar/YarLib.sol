// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

library YarLib {
    /// A call, native coin, or both, for an address on another chain.
    struct YarTX {
        uint256 initialChainId;
        /// Who calls `send`: a user or an app.
        address sender;
        /// Whose hub account pays.
        address payer;
        uint256 targetChainId;
        address target;
        /// Destination coin. The relayer fronts it and charges the payer.
        uint256 value;
        bytes data;
        /// Pass 0: `send` sets it.
        uint256 _nonce;
    }

    /// The hub stores `data`, and must be able to do so in one transaction.
    uint256 internal constant MAX_DATA_SIZE = 16_384;

    function id(YarTX memory yarTx) internal pure returns (bytes32) {
        return keccak256(abi.encode(yarTx));
    }

    /// The id with nonce 0, which a payer can know before the send.
    function approvalHash(YarTX memory yarTx) internal pure returns (bytes32 hash) {
        uint256 nonce = yarTx._nonce;
        yarTx._nonce = 0;
        hash = id(yarTx);
        yarTx._nonce = nonce;
    }
}
