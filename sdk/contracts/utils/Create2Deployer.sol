// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice Deploys with CREATE2, in the manner of the deterministic deployment proxy that Foundry and viem call.
contract Create2Deployer {
    /// @param input A 32-byte salt, then the init code.
    /// @return The new contract's address as 20 bytes, with no padding.
    // solhint-disable-next-line no-complex-fallback
    fallback(bytes calldata input) external payable returns (bytes memory) {
        bytes32 salt = bytes32(input[:32]);
        bytes memory initCode = input[32:];
        address deployed;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            // Solidity has no other way to run init code that is given as bytes.
            deployed := create2(callvalue(), add(initCode, 32), mload(initCode), salt)
            if iszero(deployed) {
                revert(0, 0)
            }
        }
        return abi.encodePacked(deployed);
    }
}
