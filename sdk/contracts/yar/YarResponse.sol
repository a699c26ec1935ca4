// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {YarLib} from "./YarLib.sol";

/// Where a YarTX ends, on every chain. Anyone can make it call anything, so it must never hold funds or rights.
contract YarResponse {
    /// A target must not be able to make us copy megabytes.
    uint256 private constant MAX_REVERT_SIZE = 4096;

    address public immutable relayer;
    /// The number of the block that delivered a YarTX, or zero.
    mapping(bytes32 id => uint256 blockNumber) public deliveredAt;

    event Deliver(bytes32 indexed id);

    constructor(address relayer_) {
        relayer = relayer_;
    }

    /// Calls the target, and passes a revert on.
    /// @return gasUsed For simulations: a gas estimate starves a target that catches its own failures.
    function deliver(YarLib.YarTX calldata yarTx) external payable returns (uint256 gasUsed) {
        uint256 gasAtStart = gasleft();
        require(msg.sender == relayer, "only relayer!");
        require(msg.value == yarTx.value, "msg.value!");
        require(yarTx.targetChainId == block.chainid, "targetChainId!");
        require(_currentSize() == 0, "nested delivery!");
        bytes memory encoded = abi.encode(yarTx);
        bytes32 id = keccak256(encoded);
        require(deliveredAt[id] == 0, "already delivered!");
        deliveredAt[id] = block.number;
        emit Deliver(id);

        _setCurrent(encoded);
        _call(yarTx.target, yarTx.data);
        _setCurrent("");
        return gasAtStart - gasleft();
    }

    /// The YarTX being delivered; all zero outside a delivery. Trust it only if this contract is your caller.
    function trustedYarTx() external view returns (YarLib.YarTX memory yarTx) {
        if (_currentSize() > 0) yarTx = abi.decode(_current(), (YarLib.YarTX));
    }

    // Solidity has neither transient bytes nor a bounded copy of return data.
    // solhint-disable no-inline-assembly

    /// Transient slot 0 holds the size, and slots 32, 64, … hold the words.
    function _setCurrent(bytes memory encoded) private {
        assembly ("memory-safe") {
            for { let offset := 0 } iszero(gt(offset, mload(encoded))) { offset := add(offset, 32) } {
                tstore(offset, mload(add(encoded, offset)))
            }
        }
    }

    function _current() private view returns (bytes memory encoded) {
        encoded = new bytes(_currentSize());
        assembly ("memory-safe") {
            for { let offset := mload(encoded) } offset { offset := sub(offset, 32) } {
                mstore(add(encoded, offset), tload(offset))
            }
        }
    }

    function _currentSize() private view returns (uint256 size) {
        assembly ("memory-safe") {
            size := tload(0)
        }
    }

    function _call(address target, bytes memory data) private {
        assembly ("memory-safe") {
            if iszero(call(gas(), target, callvalue(), add(data, 32), mload(data), 0, 0)) {
                let size := returndatasize()
                if gt(size, MAX_REVERT_SIZE) { size := MAX_REVERT_SIZE }
                returndatacopy(mload(0x40), 0, size)
                revert(mload(0x40), size)
            }
        }
    }
}
