// SPDX-License-Identifier: MIT
// Small test doubles, compiled together.
// solhint-disable one-contract-per-file
pragma solidity ^0.8.24;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {YarApp} from "crossyard/contracts/yar/YarApp.sol";
import {YarLib} from "crossyard/contracts/yar/YarLib.sol";
import {YarResponse} from "crossyard/contracts/yar/YarResponse.sol";

/// A target with every habit that a relayer has to cope with.
contract Receiver {
    uint256 public total;
    bool public paused;
    bytes32 public lastId;
    mapping(uint256 slot => uint256) private _filler;

    error Paused(uint256 amount);

    receive() external payable {
        if (paused) revert Paused(msg.value);
    }

    function setPaused(bool isPaused) external {
        paused = isPaused;
    }

    function add(uint256 amount) external payable {
        if (paused) revert Paused(amount);
        total += amount;
        lastId = YarLib.id(YarResponse(msg.sender).trustedYarTx());
    }

    function fill(uint256 slots) external {
        for (uint256 i = 0; i < slots; i++) _filler[total + i] = 1;
        total += slots;
    }

    /// Succeeds even if `fill` runs out of gas.
    function fillQuietly(uint256 slots) external returns (bool) {
        try this.fill(slots) {
            return true;
        } catch {
            return false;
        }
    }

    function demandGas(uint256 amount) external {
        require(gasleft() >= amount, "more gas");
        total++;
    }

    function failWith(uint256 size) external pure {
        revert(string(new bytes(size)));
    }

    function burnGas() external pure {
        // A loop would do the same, slowly.
        // solhint-disable-next-line no-inline-assembly
        assembly {
            mstore(0xffffffff, 1)
        }
    }

    function runInvalid() external payable {
        // solhint-disable-next-line no-inline-assembly
        assembly {
            invalid()
        }
    }

    function divide(uint256 by) external {
        total = 1 / by;
    }
}

/// Counts rallies. Each side answers during the delivery, and pays for that from its own deposit.
contract Rally is YarApp {
    uint256 public hits;

    error Users(address own, address others);

    constructor(address request, address response) YarApp(request, response) {}

    function serve(uint256 chainId, uint256 remaining) external payable returns (YarLib.YarTX memory) {
        return _sendToPeer(chainId, abi.encodeCall(this.hit, (remaining)));
    }

    function serveSilently(uint256 chainId) external {
        _send(_toPeer(chainId, abi.encodeCall(this.hit, (0))), 0);
    }

    function hit(uint256 remaining) external {
        uint256 chainId = _checkPeer().initialChainId;
        hits++;
        if (remaining == 0) return;
        YarLib.YarTX memory answer = _toPeer(chainId, abi.encodeCall(this.hit, (remaining - 1)));
        answer.payer = address(this);
        _send(answer, 0);
    }

    /// The user as this app sees them, and as `other` does when this app calls it.
    function revealUser(Rally other) external view {
        revert Users(_msgSender(), other.askForPayer());
    }

    function askForPayer() external view returns (address) {
        return yarRequest.trustedPayer();
    }
}

contract SmartWallet is IERC1271 {
    address private immutable _owner = msg.sender;

    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        return ECDSA.recover(hash, signature) == _owner ? this.isValidSignature.selector : bytes4(0);
    }
}
