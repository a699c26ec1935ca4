// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// On an EVM chain, a message's `from` or `to` is an address.
library ModuleId {
    error InvalidAddressLength();

    function toAddress(bytes memory moduleId) internal pure returns (address) {
        if (moduleId.length != 20) revert InvalidAddressLength();
        return address(bytes20(moduleId));
    }
}
