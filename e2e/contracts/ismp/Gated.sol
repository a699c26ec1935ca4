// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// Takes any call, as an app's callback, unless a gate stops it.
contract Gated {
    Gated public other;
    bool public isShut;
    bool public loops;
    uint256 public opensAt;
    uint256 public opensAtBlock;
    /// Until then it passes in a simulation from the host, and fails in a transaction.
    uint256 public honestAt;
    uint256 public calls;

    function set(Gated other_, bool isShut_, bool loops_, uint256[3] calldata times) external {
        (other, isShut, loops) = (other_, isShut_, loops_);
        (opensAt, opensAtBlock, honestAt) = (times[0], times[1], times[2]);
    }

    function touch() external {
        ++calls;
    }

    // solhint-disable-next-line no-complex-fallback, payable-fallback
    fallback() external {
        // Memory is the quickest way to use up gas.
        if (loops) calls = new uint256[](2 ** 24).length;
        require(!isShut && (address(other) == address(0) || !other.isShut()), "shut");
        require(block.timestamp >= opensAt && block.number >= opensAtBlock, "early");
        // solhint-disable-next-line avoid-tx-origin
        require(tx.origin == msg.sender || block.timestamp >= honestAt, "only in dreams");
        ++calls;
    }
}
